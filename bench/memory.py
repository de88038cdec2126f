"""One worker's resident memory over 100,000 turns."""

import re
from pathlib import Path

from bench.traffic import requests_a_second, serving
from tests.bot.load import workers_of


def run(folder):
    with serving(folder / "memory.db", 1) as service:
        status, sizes = Path(f"/proc/{workers_of(service)[0]}/status"), []
        for _tenth in range(10):
            requests_a_second(service.port, farmers=1112)
            sizes.append(int(re.search(r"VmRSS:\s+(\d+)", status.read_text())[1]) / 1024)
    yield "a worker's memory, MB", max(sizes), "<=", 300, "the most of ten readings"
    detail = f"{sizes[-1]:.1f} against {sizes[0]:.1f} MB"
    yield "that at 100,000 / 10,000 turns", sizes[-1] / sizes[0], "<=", 1.1, detail
