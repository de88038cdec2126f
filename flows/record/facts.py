"""The record: what the farmer has said or measured about one pump in one season.

Only a season check, a correction or a Y replaces one of the season's facts. The other calculators
borrow them, and add what the record lacks. No conclusion is kept here; see `conclusions`.
"""

from collections.abc import Mapping

from msgspec.structs import replace

from flows.calculators import FLOWS, FRONT_DOOR
from flows.definition import Flow
from flows.fields.money import TERM_KEYS
from flows.record import ledger
from flows.record.runs import flow_of, values_of
from flows.state import Answer, Run, State
from pumping.fuels import FUELS

Facts = dict[str, Answer]

SEASON, SPOT_TEST = FLOWS[FRONT_DOOR], FLOWS["test"]
PUMP_KEYS = ("acres", "lift_ft", "pressure_psi", "flow_gpm", "fuel")
SEASON_KEYS = frozenset(SEASON.fields) - TERM_KEYS
CONCLUSIONS = ("rating_pct", "excess_cost", "saving_from")


def of(run: Run) -> Facts:
    """What a run was told, and what that came to where the telling is not kept."""
    flow, values = flow_of(run), values_of(run)
    borrowed = () if flow.rates_pump else run.borrowed
    told = {
        key: replace(answer, replaced=()) if answer.replaced else answer
        for key, answer in run.answers.items()
        if flow.fields[key].remembered and (key not in borrowed or answer.replaced)
    }
    if unkept := [key for key in run.answers if not flow.fields[key].remembered]:
        kept = flow.values({k: v for k, v in run.answers.items() if k not in unkept})
        for question in flow.questions:
            key = question.key
            if question.field.remembered and values.has(key) and not kept.has(key):
                told[key] = _derived(flow, run.answers, key)
    if run.ledger and run.ledger.is_open:  # a part of the season is no fact about all of it
        told = {key: each for key, each in told.items() if key not in ledger.KEYS}
    if price := told.get(f"price_{values.fuel}"):
        told["price"] = price
    return _without_conclusions(told) | (run.result.gives if run.result else {})


def current(state: State) -> tuple[Facts, Facts]:
    """The facts, with what the open runs have learned; and the on-the-spot test's own."""
    known, tested = upgraded(state.known), state.tested
    for run in filter(None, (state.parent, state.run)):
        flow, told = flow_of(run), _without_conclusions(of(run))
        if flow.rates_pump:
            others = {key: each for key, each in known.items() if key not in SEASON_KEYS}
            if differs(known, told, ("fuel",)):
                others, tested = {}, {}
            tested = {k: v for k, v in tested.items() if not _was_replaced(run, k)}
            known = others | told
            continue
        is_another_pump = not run.borrowed and differs(known, told)
        if _has_bill(known) and not (is_another_pump and flow is SPOT_TEST):
            if is_another_pump:
                continue
            have = SEASON.values(_for(SEASON, known))
            known |= {k: v for k, v in told.items() if not (k in SEASON_KEYS and have.has(k))}
        elif is_another_pump:
            known, tested = told, {}
        else:
            known = merged(known, told)
        if flow is SPOT_TEST and run.result:
            tested = told
    return known, tested


def clear(state: State) -> None:
    """For another pump."""
    state.known, state.tested, state.known_pump, state.known_season = {}, {}, "", None
    state.explored, state.last_explored, state.proposed = [], None, None
    state.offered_rule_out, state.supposed, state.supposed_dollars = False, {}, ()


def as_a_check(state: State) -> Run:
    """The season's check as the record has it, with nothing left to ask."""
    skipped = [question.key for question in SEASON.questions]
    given = _for(SEASON, state.known)
    return Run(FRONT_DOOR, given, skipped, pump=state.known_pump, season=state.known_season)


def merged(known: Mapping[str, Answer], newer: Mapping[str, Answer]) -> Facts:
    """A newer fact also displaces the other ways of saying it."""
    gone: set[str] = set()
    for question in SEASON.questions:
        ways = [way for way in question.all_ways if way <= newer.keys()]
        if any(not SEASON.fields[key].cross_check for way in ways for key in way):
            gone |= question.keys | set(question.settled_by) & {"head_ft"}
    if "head_ft" in newer:
        gone |= {"lift_ft", "pressure_psi", "static_ft", "drawdown_ft"}
    if differs(known, newer, ("fuel",)):
        gone |= known.keys() - set(PUMP_KEYS)
    return {key: answer for key, answer in known.items() if key not in gone} | dict(newer)


def expanded(known: Mapping[str, Answer]) -> Facts:
    """The facts with all that follows from them, for a flow that asks for them another way."""
    given = _for(SEASON, known)
    values = SEASON.values(given)
    wanted = (key for key in values.known - given.keys() if key != "head_ft")
    found = {key: _derived(SEASON, given, key) for key in sorted(wanted)} | dict(known)
    if "price" in found and values.fuel:
        found.setdefault(f"price_{values.fuel}", found["price"])
    return found


def differs(
    known: Mapping[str, Answer], told: Mapping[str, Answer], keys: tuple[str, ...] = PUMP_KEYS
) -> bool:
    """Whether what was told describes another pump than the known one."""
    if not (known and told):
        return False
    if keys is PUMP_KEYS and "head_ft" in told and "lift_ft" in known:
        return True
    old, new = (SEASON.values(_for(SEASON, each)).everything() for each in (known, told))
    return any(key in old and key in new and old[key] != new[key] for key in keys)


def upgraded(known: Mapping[str, Answer]) -> Facts:
    """Format 1 kept conclusions and derived values among the facts. They have no words."""
    found = _without_conclusions(known)
    if all(answer.words for answer in found.values()):
        return found
    spoken = SEASON.values(_for(SEASON, {k: v for k, v in found.items() if v.words}))
    found = {key: each for key, each in found.items() if each.words or not spoken.has(key)}
    if "depth_in" in found and "acres" in found:
        worked = [k for k in ("acre_inches", "hours") if k in found and not found[k].words]
        found = {key: each for key, each in found.items() if key not in worked}
    return found


def _has_bill(known: Facts) -> bool:
    return "bill" in known or "fuel_used" in known


def _was_replaced(run: Run, key: str) -> bool:
    return key in run.answers and bool(run.answers[key].replaced)


def _without_conclusions(answers: Mapping[str, Answer]) -> Facts:
    """A rating that the farmer typed has his words, and is his to give."""
    return {key: each for key, each in answers.items() if each.words or key not in CONCLUSIONS}


def _for(flow: Flow, answers: Mapping[str, Answer]) -> Facts:
    return {key: answer for key, answer in answers.items() if key in flow.fields}


def _derived(flow: Flow, answers: Mapping[str, Answer], key: str) -> Answer:
    """A value worked from a guess is a guess too."""
    values = flow.values(answers)
    if key in values.chosen:
        return Answer(values.chosen[key])
    value = low = high = values[key]
    for source, answer in answers.items():
        if answer.low is not None and answer.high is not None:
            ends = [
                flow.values({**answers, source: replace(answer, value=end)}).get(key, value)
                for end in (answer.low, answer.high)
                if end
            ]
            # As shares, since each guess scales the value.
            low *= min(value, *ends) / value if value else 1
            high *= max(value, *ends) / value if value else 1
    unit = ""
    if flow.fields[key].by_fuel:
        units = (answer.fuel_unit for answer in answers.values() if answer.fuel_unit)
        unit = FUELS[values.fuel].unit if values.fuel else next(units, "")
    if low == high:
        return Answer(value, fuel_unit=unit)
    return Answer(value, low=low, high=high, fuel_unit=unit)
