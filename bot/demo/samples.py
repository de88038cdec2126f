"""A few conversations for the demo's console, made by texting the real bot."""

from sqlite_utils import Database

from bot.channels.local import DEMO
from bot.config import Config
from bot.turns import take_turn
from storage import farmers
from storage.database import transaction

_HOUR = 3600
# A name, then each visit: hours ago, and the texts.
_SAMPLES = {
    "Sample: gas engine": [
        (3, ["hi", "122", "300", "22", "800", "18", "nat gas", "8", "19,700", "REPAIR 12000"]),
    ],
    "Sample: three seasons": [
        (17_520, ["130 ac 125 ft 50 psi 13.5 in 4500 gal diesel at $3", "call it north pivot"]),
        (8760, ["north pivot 12 in 4450 gal at $3.20"]),
        (7, ["north pivot", "lift 135", "14", "3.10", "6100 gal", "can someone call me"]),
    ],
    "Sample: electric": [(20, ["128 ac 175 ft 40 psi 13 in 65,000 kWh at 7 cents"])],
    "Sample: in Spanish": [
        (
            1,
            [
                "hola",
                "ciento treinta",
                "como 200 pies",
                "45 libras",
                "saltar",
                "15",
                "propano",
                "1.80",
                "13.500 galones",
            ],
        ),
    ],
    "Sample: gave up": [
        (30, ["hello", "a quarter", "130", "well is 400 deep", "beats the heck out of me"])
    ],
    "Sample: a slip": [(5, ["125 acres 210 ft 45 psi 14 inches diesel $3.10 bill 5900"])],
}


def add_samples(db: Database, config: Config, now: float) -> None:
    for number, (name, visits) in enumerate(_SAMPLES.items(), 1):
        address = f"sample-{number}"
        if farmers.at_address(db, address):
            continue
        for hours_ago, texts in visits:
            for at, text in enumerate(texts):
                when = now - hours_ago * _HOUR + 15 * at
                take_turn(db, config, DEMO, DEMO.incoming(address, text), when)
        with transaction(db):
            farmers.rename(db, farmers.at_address(db, address)[0]["id"], name)
