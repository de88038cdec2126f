"""python -m bench [throughput] [growth] [memory] [reading] [kills]. TMPDIR picks the disk."""

import sys
import tempfile
from importlib import import_module
from pathlib import Path

missed = False
for name in sys.argv[1:] or ("throughput", "growth", "memory", "reading", "kills"):
    with tempfile.TemporaryDirectory() as folder:
        for what, value, sign, target, detail in import_module(f"bench.{name}").run(Path(folder)):
            met = value >= target if sign == ">=" else value <= target
            missed |= not met
            verdict = "met" if met else "MISSED"
            print(f"{what:56}{value:7.2f}  {sign} {target:<4} {verdict:7}{detail}", flush=True)
sys.exit(missed)
