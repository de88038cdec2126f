"""python -m bench [PART ...]. TMPDIR picks the disk."""

import sys
import tempfile
from importlib import import_module
from pathlib import Path

PARTS = (
    "throughput",
    "busy",
    "growth",
    "memory",
    "reading",
    "questions",
    "footing",
    "roles",
    "bills",
    "kills",
)

missed = False
for name in sys.argv[1:] or PARTS:
    with tempfile.TemporaryDirectory() as folder:
        for what, value, sign, target, detail in import_module(f"bench.{name}").run(Path(folder)):
            met = value >= target if sign == ">=" else value <= target
            missed |= not met
            verdict = "met" if met else "MISSED"
            print(f"{what:56}{value:7.2f}  {sign} {target:<4} {verdict:7}{detail}", flush=True)
sys.exit(missed)
