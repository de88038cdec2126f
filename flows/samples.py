"""The answers and everyday texts in `locale/*/samples/`, which the trained models learn from."""

from importlib.resources import files
from typing import NamedTuple

from flows.text import languages


class Sample(NamedTuple):
    language: str
    text: str
    place: str = ""  # the open question of the season check, "opening" or "result"
    values: str = ""  # that it gives, as "acres=130 fuel=diesel"; or "ask", where it gives none

    @property
    def wanted(self) -> dict[str, str]:
        return dict(pair.split("=") for pair in self.values.split() if "=" in pair)


def answers() -> list[Sample]:
    return _table("answers.tsv")


def after_a_rating() -> list[Sample]:
    """Their places are in `understanding/roles/lessons.py`, and their values open with a kind."""
    return _table("after.tsv")


def _table(name: str) -> list[Sample]:
    rows = ((language, line.split("\t")) for language, line in _lines(name))
    return [Sample(language, text, place, values) for language, (place, text, values) in rows]


def everyday_texts() -> list[Sample]:
    return [Sample(language, line) for language, line in _lines("everyday.txt")]


def _lines(name: str) -> list[tuple[str, str]]:
    found = {each: files("flows").joinpath("locale", each, "samples", name) for each in languages()}
    return [
        (language, line.replace("\\n", "\n"))
        for language, file in found.items()
        if file.is_file()
        for line in file.read_text("utf-8").splitlines()
        if not line.startswith("# ")
    ]
