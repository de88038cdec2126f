"""The samples as the values that `footing` would be shown, each with whether it is meant for us."""

from collections.abc import Iterator
from functools import cache
from math import isclose
from random import Random
from typing import NamedTuple

from flows.calculators import FLOWS, FRONT_DOOR
from flows.definition import Flow, Values
from flows.samples import Sample
from flows.state import Answer
from flows.understanding.quantities.evidence import Features
from flows.understanding.quantities.findings import Context
from flows.understanding.quantities.measuring import Fit
from flows.understanding.quantities.placing import Placement
from flows.understanding.quantities.surveying import Survey, survey

_ANY_YEAR = 2027
_FUELS = ("natural_gas", "diesel", "electricity", "propane")
_JOINTS = (". ", ", ", ". ", " ")
_ASKED_FOR = frozenset(
    {"acres", "lift_ft", "pressure_psi", "flow_gpm", "depth_in", "price", "bill", "fuel_used"}
    | {"bill_per_acre"}
)
_CALCULATORS_TRIED = 2  # questions of theirs, for each sample


class Lesson(NamedTuple):
    features: Features
    is_meant: bool


def from_answer(sample: Sample, chance: Random) -> list[Lesson]:
    """At its own question, and at others where it would be as clear."""
    found = _surveyed(sample, _in_the_check()[sample.place])
    if found is None or found.evidence.is_moot:
        return []
    wanted, evidence = sample.wanted, found.evidence
    rivals = [*found.placed, *filter(None, [found.as_answer])]
    given = [each for each in rivals if _gives(each, wanted)]
    if wanted and not given:  # the value is worked out from them, as inches are from hours
        rivals = given = [each for each in found.placed if each[1]]
    # Of several numbers, one that gives nothing may still be what makes another doubtful.
    taught = rivals if len(found.placed) == 1 and (wanted or _is_takeable(rivals[-1])) else given
    if len(given) == len(wanted.keys() - {"fuel"}) > 0 and len(found.placed) > 1:
        taught = [*given, *(each for each in found.placed if _is_spare(each, given))]
    lessons = [Lesson(evidence.of_number(each, found.placed), each in given) for each in taught]
    for key, named in found.named.items():
        if key in wanted or (key == "fuel" and wanted and not evidence.context.values.fuel):
            lessons.append(
                Lesson(evidence.of_choice(named[0][0], key, found.placed), key in wanted)
            )
    if sample.place != "opening" and given:
        values = {mention.quantity.value for mention, _found in given}
        for moment in (chance.choice([*_in_the_check().values()]), chance.choice(_elsewhere())):
            lessons += _as_clear(_surveyed(sample, moment), values, found.as_answer in given)
    return lessons


def from_everyday(sample: Sample, chance: Random) -> list[Lesson]:
    """Wherever a value of its could be taken, and at one place where none could."""
    likely: list[Features] = []
    unlikely: list[Features] = []
    for moment in (*_in_the_check().values(), *chance.sample(_elsewhere(), _CALCULATORS_TRIED)):
        if found := _surveyed(sample, moment):
            for placement in (*found.placed, *filter(None, [found.as_answer])):
                fits = any(each.measure.fit >= Fit.UNUSUAL for each in placement[1])
                features = found.evidence.of_number(placement, found.placed)
                (likely if fits else unlikely).append(features)
            for key, named in found.named.items():
                likely.append(found.evidence.of_choice(named[0][0], key, found.placed))
    distinct = {tuple(features): features for features in likely}.values()
    spare = chance.sample(unlikely, min(1, len(unlikely)))
    return [Lesson(features, False) for features in (*distinct, *spare)]


def with_a_stray(sample: Sample, stray: Sample, chance: Random) -> list[Lesson]:
    """An answer beside a remark whose number is no part of it."""
    is_first = chance.random() < 0.5
    first, second = (sample, stray) if is_first else (stray, sample)
    text = f"{first.text.rstrip('.')}{chance.choice(_JOINTS)}{second.text}"
    found = _surveyed(sample._replace(text=text), _in_the_check()[sample.place])
    if found is None or found.evidence.is_moot:
        return []
    own = [each for each in found.placed if (each[0].start < len(first.text)) == is_first]
    given = [each for each in own if _gives(each, sample.wanted)]
    spare = [each for each in found.placed if each not in own and _is_spare(each, given)]
    taught = (*spare, *chance.sample(given, min(len(given), len(spare))))
    return [Lesson(found.evidence.of_number(each, found.placed), each in given) for each in taught]


def _is_spare(placement: Placement, given: list[Placement]) -> bool:
    """It would fill a field of the check that the text says nothing of."""
    found, filled = placement[1], {each.field for _mention, theirs in given for each in theirs}
    return any(
        each.field.key in _ASKED_FOR and each.measure.fit >= Fit.UNCLEAR for each in found
    ) and not any(each.field in filled for each in found)


def _is_takeable(placement: Placement) -> bool:
    mention, found = placement
    return len(found) == 1 and found[0].measure.fit == Fit.USUAL and not mention.quantity.unsure


def _gives(placement: Placement, wanted: dict[str, str]) -> bool:
    return any(
        isclose(float(answer.value), float(wanted[each.field.key]), rel_tol=0.003)
        for each in placement[1]
        if each.field.key in wanted
        for answer, _shown in each.measure.readings
    )


def _as_clear(found: Survey | None, values: set[float], is_mislabelled: bool) -> list[Lesson]:
    """A value that names itself, or that suits the question in words that would suit any."""
    if found is None or is_mislabelled:
        return []
    evidence, lessons = found.evidence, []
    for mention, candidates in found.placed:
        is_asked = any(
            evidence.context.is_asked(each.field) and each.measure.fit == Fit.USUAL
            for each in candidates
        )
        is_named = evidence.is_telling(mention) or (mention.labels and candidates)
        if mention.quantity.value in values and (is_named or (is_asked and not evidence.subject)):
            lessons.append(Lesson(evidence.of_number((mention, candidates), found.placed), True))
    return lessons


def _surveyed(sample: Sample, moment: Context) -> Survey | None:
    return survey(sample.text, moment._replace(language=sample.language))


@cache
def _in_the_check() -> dict[str, Context]:
    """By the names that samples give their places."""
    flow = FLOWS[FRONT_DOOR]
    moments = {"opening": Context(flow, None, Values({}), "", _ANY_YEAR)}
    for fuel in _FUELS:
        for moment in _moments(flow, fuel):
            name = moment.asked.name if moment.asked else "result"
            moments.setdefault(f"{name}:{fuel}" if name in ("price", "bill") else name, moment)
    return moments


@cache
def _elsewhere() -> list[Context]:
    flows = (flow for flow in FLOWS.values() if flow.name != FRONT_DOOR)
    return [moment for flow in flows for moment in _moments(flow, "diesel")]


def _moments(flow: Flow, fuel: str) -> Iterator[Context]:
    """Each question in turn, with middling answers to those before it; then the result."""
    answers: dict[str, Answer] = {}
    for question in flow.questions:
        values = flow.values(answers)
        if question.is_answered(values) or not question.when(values):
            continue
        yield Context(flow, question, values, "", _ANY_YEAR)
        if scale := question.field.scale_for(values.fuel):
            answers[question.key] = Answer(sum(scale.usual) / 2, fuel_unit=scale.fuel_unit)
        else:
            choice = fuel if question.key == "fuel" else question.field.choices[-1].value
            answers[question.key] = Answer(choice)
    yield Context(flow, None, flow.values(answers), "", _ANY_YEAR)
