"""What a new flow takes from the record, so that nothing is asked twice."""

from typing import NamedTuple

from flows.definition import Flow, Values
from flows.fields.plant import PLANT_KEYS
from flows.messages import Settings
from flows.record import facts, plan
from flows.record.answers import fuel_unit_of
from flows.record.conclusions import Record, record_of
from flows.record.facts import Facts
from flows.record.runs import flow_of, next_question, values_of
from flows.state import Answer, Measure, Pump, Run, State

_SAVED_FOR_NEXT_SEASON = (*facts.PUMP_KEYS, "head_ft", "fixed_charges", *PLANT_KEYS)


class Origin(NamedTuple):
    """Where a new run would start from."""

    parent: Run | None
    offered: Facts


def origin(
    state: State,
    flow: Flow,
    pump: Pump | None,
    settings: Settings,
    *,
    named: bool,
    has_numbers: bool,
) -> Origin:
    if pump:
        saved = facts.upgraded(pump.facts)
        if not flow.rates_pump:
            return Origin(None, offers(Record(saved, {}, settings), flow))
        saved = facts.expanded(saved)
        kept = (key for key in _SAVED_FOR_NEXT_SEASON if key in saved)
        return Origin(None, {key: saved[key] for key in kept if key not in flow.worked_keys})
    parent = _parent_for(state, flow)
    again = flow.name in (each.flow for each in (state.run, state.parent) if each)
    if again and has_numbers and state.known and not flow.rates_pump:
        again = not record_of(state, settings).rating  # "SAVE 30 psi" after "SAVE 25 psi"
    if not (parent or flow.follows) and (again or not named or state.run is None):
        return Origin(None, {})
    return Origin(parent, offers(record_of(state, settings), flow))


def offers(record: Record, flow: Flow) -> Facts:
    return {key: each for key, each in record.offers().items() if key not in flow.worked_keys}


def saving_for(quoted: str, offered: Facts, state: State, settings: Settings) -> Facts:
    """`offered`, with the saving of the work that a quote names, or else of the last change."""
    record, measure, source = record_of(state, settings), state.last_explored, "change"
    if quoted == "pressure" and not (measure and "pressure" in plan.levers(measure)):
        offered = {key: each for key, each in offered.items() if key not in facts.CONCLUSIONS}
        earlier = (each for each in state.explored if "pressure" in plan.levers(each))
        measure = next(earlier, None)
        if measure is None:
            measure, source = plan.lower_pressure(record), "low pressure"
    if quoted == "well" or (quoted == "equipment" and not measure):
        return {key: each for key, each in offered.items() if key not in facts.CONCLUSIONS}
    if quoted == "mending" and measure and "pump" not in plan.levers(measure):
        return offered  # no repair buys fewer inches or a lower pressure
    step = plan.saving_of(record, measure) if measure and quoted != "pump" else None
    if step is None or (measure and _is_settled(measure, step)):
        return offered
    low, high = (max(0, end) for end in step.span) if step.span else (None, None)
    saving = Answer(max(0, step.saving), low=low, high=high)
    return offered | {"excess_cost": saving, "saving_from": Answer(source)}


def _is_settled(measure: Measure, step: plan.Step) -> bool:
    """SWITCH has judged its own equipment, and nobody prices that of a dearer fuel."""
    return measure.flow == "switch" or (step.levers == {"power"} and step.saving <= 0)


def refresh(run: Run, record: Record) -> None:
    """Replace the conclusions that a run has borrowed with today's."""
    offered = record.offers()
    for key in facts.CONCLUSIONS:
        if key in run.borrowed and key in run.answers and not run.answers[key].words:
            del run.answers[key]
            run.answers |= {key: offered[key]} if key in offered else {}


def take_offered(run: Run) -> list[str]:
    """Answer from what was offered each question that now applies. Returns the keys taken."""
    flow, values = flow_of(run), values_of(run)
    taken: list[str] = []
    for question in flow.questions:
        busy = run.held.keys() | {doubt.key for doubt in run.doubts} | run.answers.keys()
        if question.is_answered(values) or not question.when(values) or busy & question.keys:
            continue
        for keys in (*question.all_ways, *({key} for key in question.settled_by)):
            is_check_only = any(
                flow.fields[k].cross_check for k in keys if k != question.key and k in flow.fields
            )
            if not is_check_only and all(_is_usable(run, key, values) for key in keys):
                run.answers |= {key: run.offered.pop(key) for key in sorted(keys)}
                taken += keys
                values = values_of(run)
                break
    for key, field in flow.fields.items():
        is_free = field.carries_over and not flow.question_for(key) and key not in run.answers
        if is_free and _is_usable(run, key, values):
            run.answers[key] = run.offered.pop(key)
            taken.append(key)
    run.borrowed += taken
    return taken


def _parent_for(state: State, flow: Flow) -> Run | None:
    """The run that this flow would help or follow on from."""
    base = state.parent or state.run
    if base is None or base.flow == flow.name:
        return None
    if flow.follows:
        figures = base.result.figures if base.result and not base.result.suspect else {}
        saves = any(figures.get(name) is not None for name in ("excess_cost", "annual_saving"))
        return base if saves else None
    question = flow_of(base).question_for(flow.helps)
    under_way = base.answers or question is next_question(base, values_of(base))
    return base if question and under_way and not base.result else None


def _is_usable(run: Run, key: str, values: Values) -> bool:
    field, answer = flow_of(run).fields.get(key), run.offered.get(key)
    if field is None or answer is None or not field.remembered:
        return False
    if field.by_fuel and answer.fuel_unit != fuel_unit_of(values):
        return False
    scale = field.scale_for(values.fuel, answer.fuel_unit)
    return scale is None or scale.is_possible(float(answer.value))
