"""That rating a file, and reading a text, take time in proportion to their size."""

import random

from bench.traffic import seconds
from tests.running import run as pumpcheck
from tests.talking import Farmer


def run(folder):
    chance, times = random.Random(0), {}

    def rate(rows):
        done = pumpcheck("rate", "pumps.csv", env={}, cwd=folder)
        assert (done.stdout.count("\n"), done.stderr) == (rows + 1, "")

    for rows in (5000, 50_000):
        lines = (
            f"{n},{chance.randrange(120, 140)},{chance.randrange(110, 150)},50,13.5,diesel,$3.10,"
            f"{chance.randrange(4500, 7000)}\n"
            for n in range(rows)
        )
        header = "Name,Acres,Lift (ft),PSI,Inches,Fuel,Price,Fuel used\n"
        (folder / "pumps.csv").write_text(header + "".join(lines))
        times[rows] = seconds(rate, rows)
    detail = f"{times[50_000]:.1f} against {times[5000]:.1f} s"
    yield "rate, 50,000 / 5,000 rows", times[50_000] / times[5000], "<=", 11, detail

    def read(piece, length):
        return min(seconds(Farmer("hi").says, (piece * length)[:length]) for _ in range(5))

    pieces = ("1 ", "lift ", "one ", "1,", "a", "and a half ", "ok ", "diesel ", "$", "gas 8 ")
    ratio = max(read(piece, 1600) / read(piece, 400) for piece in pieces)
    crowded = "130 acres lift pressure bill price gpm static " * 30
    yield (
        "reading 1,600 / 400 characters",
        ratio,
        "<=",
        5,
        f"the most crowded text takes {read(crowded, 1380) * 1000:.0f} ms",
    )
