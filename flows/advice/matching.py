"""Which topic or calculator a text asks for.

Its numbers were set on held-out examples: after changing one, run `python -m bench questions`.
"""

import threading
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from flows.advice.examples import built_in_examples, built_in_titles
from flows.advice.local import Local
from flows.advice.overlaps import ALSO_SERVES
from flows.advice.wording import (
    ANSWER,
    BEYOND,
    CHATTER,
    NONE,
    OTHER_SUBJECTS,
    PLANT,
    REPLIES,
    SYMPTOMS,
    Wording,
)

if TYPE_CHECKING:
    from flows.advice.model import Lookalikes, Model

FLOW_PREFIX = "flow:"
MOST_CHOICES = 3
WORTH_OFFERING = 0.003
PLAINLY_ELSEWHERE = 0.8
PLAIN_REPLY = 0.7
WORTH_SAYING = 0.15  # its own chance, for a topic that is chosen since it serves others too
# The likeness to an example of the office's that overrules each verdict, and that offers it.
OVERRULES = {"sure": 0.75, "none": 0.75, "unsure": 0.55, "beyond": 0.55}
SOMEWHAT_ALIKE = 0.35

Verdict = Literal["sure", "unsure", "beyond", "none"]
Leanings = Mapping[str, float]  # how many times likelier the moment makes a name
_loading = threading.Lock()


class Match(NamedTuple):
    verdict: Verdict
    names: tuple[str, ...] = ()


def match(text: str, local: Local, leanings: Leanings | None = None) -> Match:
    """Every language is tried, since farmers mix them. A reply is found only if it is leaned to."""
    model = _model()
    wording = model.vocabulary.read(text)
    if not any(map(str.isalpha, wording.words)):
        return Match("none")
    found = judge(model, wording, leanings or {})
    if not local.answers and not local.examples:
        return found
    name, likeness = _lookalikes(local).nearest(wording)
    if likeness >= OVERRULES[found.verdict]:
        return Match("sure", (name,))
    if likeness >= SOMEWHAT_ALIKE and found.verdict in ("unsure", "beyond"):
        return Match("unsure", tuple(dict.fromkeys((name, *found.names)))[:MOST_CHOICES])
    return found


def is_elsewhere(text: str, chance: float = PLAINLY_ELSEWHERE) -> bool:
    """Whether a text is plainly about something else, however like a quote or a what-if it is."""
    model = _model()
    chances = model.chances(model.vocabulary.read(text))
    return chances[NONE] + chances[BEYOND] >= chance


def titled(text: str, local: Local) -> str:
    """The topic whose title this is, as a button sends it, or "". It needs no model."""
    return _titles(local).get(text.strip().casefold(), "")


@lru_cache(maxsize=4)
def _titles(local: Local) -> dict[str, str]:
    return {text.casefold(): name for name, text in (*built_in_titles(), *local.titles())}


def warm_up() -> None:
    """Load the model now, so that the first question does not wait."""
    _model()


def judge(model: "Model", wording: Wording, leanings: Leanings) -> Match:
    """By the built-in examples alone."""
    ours = _weighed(model.chances(wording), wording, leanings)
    replies = {name: ours.pop(name) for name in REPLIES}
    for name, chance in replies.items():
        if name in leanings and chance >= PLAIN_REPLY:
            return Match("sure", (name,))
    beyond, chatter = ours.pop(BEYOND), ours.pop(NONE) + ours.pop(ANSWER) + sum(replies.values())
    to_answer, to_offer = _chances_needed(wording, beyond + chatter)
    best = sorted(ours, key=ours.__getitem__, reverse=True)[:MOST_CHOICES]
    offered = tuple(name for name in best if ours[name] >= WORTH_OFFERING)
    for name in offered:
        served = sum(ours[each] for each in (name, *ALSO_SERVES.get(name, ())))
        if served >= to_answer and ours[name] >= WORTH_SAYING:
            return Match("sure", (name,))
    if sum(ours[name] for name in offered) > to_offer:
        return Match("unsure", offered)
    return Match("beyond" if _is_request(wording, beyond, chatter) else "none")


def _is_request(wording: Wording, beyond: float, chatter: float) -> bool:
    """Whether a text on another subject wants help, or only passes the time."""
    if wording.asks:
        return chatter < 0.7 or (wording.touches(OTHER_SUBJECTS) and not wording.is_of_plant)
    if wording.numbers or wording.touches(CHATTER):
        return beyond > max(chatter, 0.4)
    return beyond > 0.1 and (beyond > chatter or wording.touches(OTHER_SUBJECTS))


def _weighed(chances: dict[str, float], wording: Wording, leanings: Leanings) -> dict[str, float]:
    """No examples can cover every other subject, so what suggests one is given more weight."""
    if wording.asks or (wording.is_of_plant and wording.touches(SYMPTOMS)):
        chances[NONE] *= 0.3
    if not wording.touches(PLANT):
        chances[BEYOND] *= 6 if wording.touches(OTHER_SUBJECTS) else 4 if wording.strange else 1
    chances = {name: chance * leanings.get(name, 1) for name, chance in chances.items()}
    total = sum(chances.values())
    return {name: chance / total for name, chance in chances.items()}


def _chances_needed(wording: Wording, outside: float) -> tuple[float, float]:
    """To answer at once, and to offer a choice. A remark must be plainer than a question."""
    if wording.is_of_plant and outside < 0.5:
        return 0.72, 0.35 if wording.numbers and not wording.asks else 0.15
    if wording.numbers:
        return (0.8, 0.65) if wording.asks else (0.85, 0.8)
    if wording.strange >= 0.25:
        return (0.72, 0.4) if wording.asks else (0.8, 0.6)
    return 0.72, 0.4 if not wording.asks else 0.3 if outside > 0.4 else 0.15


def _model() -> "Model":
    with _loading:
        return _loaded()


@cache
def _loaded() -> "Model":
    from flows.advice.classifier import Classifier
    from flows.advice.model import WEIGHTS, Model

    return Model(built_in_examples(), Classifier.load(WEIGHTS))


@lru_cache(maxsize=4)
def _lookalikes(local: Local) -> "Lookalikes":
    from flows.advice.model import Lookalikes

    return Lookalikes(_model(), [*local.examples, *local.titles()])
