"""Changing a run's answers, and saying what changed."""

import math
import re
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from flows.definition import Field, Flow, Values
from flows.fields.spans import ABOUT, SPREADS, in_steps
from flows.record.runs import flow_of
from flows.state import Answer, Run
from flows.text import Text, _, quoted
from pumping.fuels import FUELS

_MOST_REPLACED = 5


def put(run: Run, answers: Mapping[str, Answer]) -> list[Field]:
    """Accept answers that came together. Returns the fields that a change of fuel voided."""
    if not answers:
        return []
    flow = flow_of(run)
    for key, answer in answers.items():
        if (before := run.answers.get(key)) is not None:
            earlier = (*before.replaced, before.value)[-_MOST_REPLACED:]
            same = before.value == answer.value
            answer = replace(answer, replaced=before.replaced if same else earlier)
        run.answers[key] = answer
        run.held.pop(key, None)
        if question := flow.question_for(key):
            settle(run, question.key)
            run.skipped = [each for each in run.skipped if each != question.key]
            run.waived = [each for each in run.waived if each != question.key]
    _drop_other_ways(run, flow, set(answers))
    _changed(run, {key for each in answers for key in _same_question(flow, each)})
    return _drop_other_fuels(run, flow)


def settle(run: Run, question_key: str) -> None:
    run.trail = [*(each for each in run.trail if each != question_key), question_key]
    if run.reopened == question_key:
        run.reopened = ""


def clear(run: Run, keys: Iterable[str]) -> None:
    """Take answers back. For a derived value, that is every way to its question."""
    flow = flow_of(run)
    for key in keys:
        question = flow.question_for(key)
        for each in (key,) if key in run.answers or not question else question.keys:
            run.answers.pop(each, None)
            run.held.pop(each, None)
            run.offered.pop(each, None)
        if question:
            run.reopened = question.key
        _changed(run, {key})


def withdraw(run: Run, keys: Iterable[str]) -> None:
    """Drop what was misread. Its question comes up again in its turn, if it is still needed."""
    for key in keys:
        run.answers.pop(key, None)
        _changed(run, {key})


def describe(flow: Flow, key: str, answer: Answer, fuel: str) -> Text:
    """An answer as it is read back, with any guess shown as one."""
    field = flow.fields[key]
    shown = field.show(answer.value, fuel, answer.fuel_unit)
    if answer.unit.rpartition("/")[2] in ("therm", "dth", "ccf") and answer.words:
        # In mcf the figure differs from his, and would pass for a misreading.
        shown = _('{value} (from "{words}")', value=shown, words=quoted(answer.words))
    if answer.low is None or answer.high is None:
        return shown
    span = (answer.low, answer.high)
    if choice := next((each for each in field.choices if each.span == span), None):
        return _("a guess of {value} for {kind}", value=shown, kind=choice.label)
    spread = answer.high / float(answer.value) - 1 if answer.value else 0
    if key == "excess_cost" and not answer.words:
        shown = field.show(in_steps(float(answer.value), round))
    if not answer.words or math.isclose(spread, ABOUT):
        return _("about {value}", value=shown)
    is_one_number = len(re.findall(r"\d[\d,.]*", answer.words)) < 2
    if is_one_number and any(math.isclose(spread, each) for each in SPREADS.values()):
        return _("a guess of {value}", value=shown)
    return _("{value} (the middle of your range)", value=shown)


def describe_all(run: Run, keys: Iterable[str], values: Values) -> list[Text]:
    """In the order that the flow asks."""
    flow, wanted = flow_of(run), set(keys) & run.answers.keys()
    in_order = [key for key in flow.fields if key in wanted] if len(wanted) > 1 else wanted
    return [describe(flow, key, run.answers[key], values.fuel) for key in in_order]


def fuel_unit_of(values: Values) -> str:
    if values.fuel:
        return FUELS[values.fuel].unit
    return next((answer.fuel_unit for answer in values.answers.values() if answer.fuel_unit), "")


def _same_question(flow: Flow, key: str) -> frozenset[str]:
    question = flow.question_for(key)
    return question.keys if question and question.key == key else frozenset([key])


def _changed(run: Run, keys: set[str]) -> None:
    run.result = None
    run.doubts = [doubt for doubt in run.doubts if not doubt.passing and doubt.key not in keys]


def _drop_other_ways(run: Run, flow: Flow, given: set[str]) -> None:
    """A new way to answer a question replaces the old one, unless something rests on both."""
    for question in flow.questions_with_ways:
        if not given & question.keys:
            continue
        ways = [way for way in question.all_ways if way <= run.answers.keys()]
        new = [way for way in ways if way & given]
        if len(new) in (0, len(ways)) or any(flow.fields[k].cross_check for w in new for k in w):
            continue
        old = set[str]().union(*ways) - set[str]().union(*new)
        kept = {key: answer for key, answer in run.answers.items() if key not in old}
        if flow.values(kept).keys() >= flow.values(run.answers).keys() - old:
            run.answers = kept


def _drop_other_fuels(run: Run, flow: Flow) -> list[Field]:
    """A price a gallon says nothing about kWh."""
    fuel = run.answers.get("fuel")
    unit = FUELS[str(fuel.value)].unit if fuel else ""
    void = [k for k, each in run.answers.items() if unit and each.fuel_unit not in ("", unit)]
    void = [key for key in void if flow.fields[key].by_fuel]
    for key in void:
        del run.answers[key]
    if unit:
        run.doubts = [
            doubt
            for doubt in run.doubts
            if not any(
                answer.fuel_unit not in ("", unit) and flow.fields[key].by_fuel
                for option in doubt.options
                for key, answer in option.sets.items()
            )
        ]
    return [flow.fields[key] for key in void]
