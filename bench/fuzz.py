"""Fuzz the reader through whole conversations. Needs `pip install atheris`.

python -m bench.fuzz -max_total_time=600
"""

import sys
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["flows", "pumping"]):
    from flows.calculators import FLOWS
    from tests.flows.phrasing import rows
    from tests.flows.texts import AWKWARD, WORDS, assert_sound
    from tests.running import ROOT
    from tests.talking import L885, Farmer

OPENINGS = [[name] for name in FLOWS] + [
    [hello, *L885[1:n]] for hello in ("hi", "hola") for n in range(1, 10)
]
PIECES = [*WORDS, *AWKWARD]
for _file in ("phrasings.tsv", "phrasings_es.tsv"):
    PIECES += sorted(
        {word for row in rows(ROOT / "tests/flows" / _file) for word in row[1].split()}
    )


def texts_from(data):
    """A high byte and the next pick a known word, 0 ends a text, and the rest is typed as it is."""
    text, stream = "", iter(data)
    for byte in stream:
        if byte == 0:
            yield text
            text = ""
        elif byte >= 0xC0:
            index = (byte - 0xC0) * 256 + next(stream, 0)
            text += PIECES[index % (len(PIECES) if byte % 2 else len(WORDS))] + " "
        elif byte >= 0x80:
            code = (byte - 0x80) * 1024 + next(stream, 0) * 4 + next(stream, 0) % 4
            with suppress(UnicodeError):
                text += chr(code).encode().decode()
        else:
            text += chr(byte)
    yield text


def converse(data):
    if not data:
        return
    farmer = Farmer(*OPENINGS[data[0] % len(OPENINGS)])
    for text in texts_from(data[1:]):
        try:
            farmer.says(text)
            assert_sound(farmer)
        except Exception:
            print(OPENINGS[data[0] % len(OPENINGS)], list(texts_from(data[1:])))
            raise


if __name__ == "__main__":
    atheris.Setup([*sys.argv, "-max_len=160", "-timeout=5"], converse)
    atheris.Fuzz()
