"""kill -9 at random moments under load."""

from bench.traffic import serving
from tests.bot.load import kill_under_load

ROUNDS = 50


def run(folder):
    with serving(folder / "kills.db", 2) as service:
        service.kill()
        texts = kill_under_load(service, ROUNDS)  # raises on a text lost or applied twice
    yield "kills survived", ROUNDS, ">=", 50, f"{texts:,} texts, each stored and applied once"
