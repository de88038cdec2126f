"""Giving a result, and the one next step that fits it."""

from flows.definition import Flow
from flows.engine.turn import Turn
from flows.fields import plant
from flows.fields.verdicts import RULE_OUT
from flows.record import answers, facts, plan, quoting, results, seasons
from flows.record.conclusions import Record, figure
from flows.record.runs import flow_of, values_of
from flows.state import Answer, Doubt, Measure, Option, Result, Run
from flows.text import Text, _, dollars, verbatim
from pumping.rating import GOOD_RATING_PCT, WATCH_RATING_PCT

_WHY = _("WHY shows the math.")


def finish(turn: Turn, run: Run) -> None:
    state, flow = turn.state, flow_of(run)
    supposed = state.supposed
    run.reopened, state.supposed, state.supposed_dollars = "", {}, ()
    result = run.result = turn.result = results.work(flow, run.answers, turn.settings)
    if flow.rates_pump:
        result.season = run.season or turn.season
        seasons.record(state, run)
        result.summary[1:1] = seasons.comparison(result)
    is_guessed = any(answer.is_guess for answer in run.answers.values()) or bool(result.spans)
    is_plant = not run.answers.keys().isdisjoint(plant.PLANT_KEYS)
    turn.is_long |= is_guessed or is_plant or len(result.trend) > 1
    caveats = _caveats(turn, run, result)
    result.summary += caveats
    turn.is_long |= bool(caveats)
    turn.say(*result.summary)
    if flow.follows and (also := quoting.verdict_if(turn.record(), supposed, result)):
        turn.say(*also)
        turn.is_long = True
    if state.parent and not flow.follows:
        return
    if not flow.follows:
        state.last_explored = None
    if result.figures.get("annual_saving") is not None:
        own = {k: v for k, v in run.answers.items() if k not in run.borrowed or v.replaced}
        plan.explore(state, Measure(own, flow.name, [k for k in run.borrowed if k not in own]))
    if result.figures.get("recoverable_cost") is not None:
        result.plan = plan.in_words(turn.record().having(result), state.explored)
    if not flow.rates_pump:
        _propose(turn, run, flow, result)
    turn.next_steps += _next_steps(turn, run, flow, result)


def _caveats(turn: Turn, run: Run, result: Result) -> list[Text]:
    """What is known against the rating that this result gives or rests on."""
    is_tested = bool(turn.state.tested) or run.flow == facts.SPOT_TEST.name
    uses_rating = "rating_pct" in {*result.figures, *run.borrowed}
    uses_waste = "excess_cost" in run.borrowed
    said = turn.record().disagreement() if is_tested and (uses_rating or uses_waste) else []
    return said + (turn.record().reservations() if uses_waste else [])


def _propose(turn: Turn, run: Run, flow: Flow, result: Result) -> None:
    """A measurement, or a changed figure, that is at odds with the season's record."""
    state = turn.state
    # Another price is more likely next season's than a correction, so it is not brought up.
    changed = {
        key: answer
        for key, answer in run.answers.items()
        if run.borrowed and answer.words and key in (*facts.PUMP_KEYS, "depth_in")
    }
    news = {k: v for k, v in (changed | result.gives).items() if k in facts.SEASON_KEYS}
    record = Record(facts.upgraded(state.known), {}, turn.settings)
    old = {k: record.expanded[k] for k in news if k in record.expanded}
    old = {key: each for key, each in old.items() if each.value != news[key].value}
    if not old or record.season is None or "fuel" in old:
        return
    new = {
        key: Answer(
            news[key].value,
            news[key].words or flow.name,
            news[key].low,
            news[key].high,
            news[key].fuel_unit,
        )
        for key in old
    }
    shown = {
        name: [answers.describe(facts.SEASON, k, v, record.season.fuel) for k, v in told.items()]
        for name, told in (("old", old), ("new", new))
    }
    prompt = flow.adopting or _("Your check has {old}. Was it really {new}?")
    options = (Option(_("Yes"), new, action="adopt"), Option(_("No"), action="decline"))
    state.proposed = Doubt(prompt.fill(**shown), options, yes_no=True, passing=True)
    if result.gives:
        state.pending = state.proposed


def _verdict_for_the_pump(turn: Turn, run: Run, result: Result) -> Text | None:
    """A quote that was judged on a what-if may be for the pump, and there fare otherwise."""
    if values_of(run).chosen.get("saving_from") != "change" or not turn.record().rating:
        return None
    figures, pays = turn.record().figures(), result.figures["worthwhile"]
    waste = figures.get("excess_cost")
    if waste is None or pays is None or (figure(result, "annual_repair_cost") < waste) == pays:
        return None
    if _is_for_a_rating(turn):
        text = _("It would pay only if it brought the pump up to the standard, saving {waste}.")
        return None if pays else text.fill(waste=dollars(waste))
    if pays:
        text = _("If it is for the pump itself, that saves {waste} a year, and it does not pay.")
    else:
        text = _("If it is for the pump itself, that saves {waste} a year, and it does pay.")
    return text.fill(waste=dollars(waste))


def _is_for_a_rating(turn: Turn) -> bool:
    measure = turn.state.last_explored
    return measure is not None and "pump" in plan.levers(measure)


def _next_steps(turn: Turn, run: Run, flow: Flow, result: Result) -> list[Text]:
    """In order of fitness. The first that there is room for is sent."""
    if turn.state.pending:
        return []
    if flow.follows and (other := _verdict_for_the_pump(turn, run, result)):
        turn.is_long = True
        return [other]
    if flow.follows and _is_for_a_rating(turn):
        return [_WHY]
    if flow.follows and result.figures.get("worthwhile") and run.borrowed:
        is_repair = values_of(run).chosen.get("saving_from") == "check"
        return [RULE_OUT] * (is_repair and not turn.state.offered_rule_out) + [*result.tips, _WHY]
    if result.figures.get("rating_pct") is None or result.suspect or result.tips:
        return [*result.tips, _WHY]
    share = round(100 * figure(result, "rating_pct") / figure(result, "attainable_pct"))
    if plant.uncounted(values_of(run)):
        return []
    if share >= GOOD_RATING_PCT:
        return [_("CALL IT north pivot saves it for next season.")] * (
            flow.rates_pump and not run.pump
        ) + [_WHY]
    is_told = turn.state.offered_rule_out or not run.answers.keys().isdisjoint(plant.PLANT_KEYS)
    rule_out = [RULE_OUT] * (share < WATCH_RATING_PCT and not is_told)
    if result.spans.get("rating_pct"):
        return [*rule_out, verbatim("")]  # its summary ends with the measurement to take
    return [*rule_out, _("PLAN shows where to start."), _("Next: PLAN.")]
