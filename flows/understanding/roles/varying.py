"""More lessons than there are samples: from the other models' texts, and by varying our own."""

import re
from collections.abc import Iterator, Sequence
from itertools import cycle
from random import Random

from flows import samples
from flows.advice.examples import built_in_examples
from flows.samples import Sample
from flows.understanding.roles import lessons
from flows.understanding.roles.lessons import MOMENTS, Lesson, signs_of
from flows.understanding.roles.options import KEYS, Kind
from flows.understanding.roles.signs import Signs

EVERYDAY_STRIDE = 6  # all of them would drown the texts that are for us
ANSWERS_STRIDE = 2
VARIANTS = 2
_CLAUSE_END = re.compile(r"[.,!?] ")
_REMARK_WORDS = range(3, 12)
# The examples of these topics may well give a term, a correction or a what-if.
_WITH_FIGURES = frozenset(
    {"what_if", "terms", "fix_answer", "lower_pressure", "scheduling", "water_table"}
    | {"fixed_charges", *(f"flow:{name}" for name in ("save", "check", "cost", "fuels", "switch"))}
)


def borrowed() -> list[Sample]:
    """Everyday texts and questions mean nothing to the figures, at whatever moment they come."""
    asked = [
        Sample("en", text, values=Kind.QUOTE if name == "flow:repair" else Kind.NONE)
        for name, text in built_in_examples()
        if name not in _WITH_FIGURES and any(map(str.isdigit, text))
    ]
    idle = (each._replace(values=Kind.NONE) for each in samples.everyday_texts()[::EVERYDAY_STRIDE])
    return [each._replace(place=at) for each, at in zip((*idle, *asked), cycle(MOMENTS))]


def of_answers() -> Iterator[Lesson]:
    """An answer in the check names its field in the same words as a correction would."""
    chance = Random(0)
    for sample in samples.answers()[::ANSWERS_STRIDE]:
        fuel = sample.wanted.get("fuel") or sample.place.partition(":")[2]
        told = {key: float(value) for key, value in sample.wanted.items() if key != "fuel"}
        moment = chance.choice([m for m in MOMENTS.values() if fuel in ("", m.fuel)] or [None])
        if moment and 0 < len(told) <= 2 and told.keys() <= set(KEYS[Kind.FIX]):
            held = {key: value * chance.uniform(0.7, 1.4) for key, value in told.items() if value}
            moment = moment._replace(held={**moment.held, **held})
            signs = Signs(sample.text, sample.language, moment)
            yield from lessons.of_roles(signs, Kind.FIX, told)


def varied(given: Sequence[Sample]) -> Iterator[Sample]:
    """With a remark before or after, since chatter alone does not make a text idle."""
    chance = Random(0)
    remarks: dict[str, list[str]] = {}
    for sample in samples.everyday_texts():
        remarks.setdefault(sample.language, []).extend(_remarks(sample))
    for sample in given:
        for _variant in range(VARIANTS):
            parts = [sample.text.rstrip("."), chance.choice(remarks[sample.language])]
            chance.shuffle(parts)
            yield sample._replace(text=chance.choice([". ", ", ", " "]).join(parts))


def _remarks(sample: Sample) -> Iterator[str]:
    for clause in _CLAUSE_END.split(sample.text):
        is_wordy = len(clause.split()) in _REMARK_WORDS and not any(map(str.isdigit, clause))
        if is_wordy and not signs_of(Sample(sample.language, clause, "D")).amounts:
            yield clause
