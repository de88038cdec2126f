"""What-ifs: worked beside the record, and never into it."""

from flows.engine.turn import Turn
from flows.fields import spans
from flows.fields.fuel import FUEL_NAMES
from flows.fields.money import RATING, terms_in_words
from flows.fields.verdicts import percent
from flows.moves import WhatIf
from flows.record import answers, plan, quoting, scenarios
from flows.record.conclusions import Record, figure, work_if_whole
from flows.record.facts import SEASON
from flows.record.runs import flow_of, values_of
from flows.record.scenarios import Scenario
from flows.state import Answer, Measure, Result, Run
from flows.text import Text, _
from pumping.finance import affordable_investment

_FIELDS = SEASON.fields | {RATING.key: RATING}
_HIGHEST_AFTER_REPAIR = 105


def what_if(turn: Turn, move: WhatIf) -> None:
    if move.in_flow:
        _try_in_flow(turn, move.changes)
        return
    record, changes = turn.record(), move.changes
    basis = record.basis
    if basis is None:
        turn.say(_("I can work that out once I have this season's numbers."))
        return
    if key := scenarios.lacking(basis, changes):
        text = _("I need the present {name} to work that out.", name=_FIELDS[key].name)
        turn.say(text)
        return
    found = scenarios.work(record, basis, changes)
    turn.what_if = {"annual_cost": found.annual_cost, "annual_change": found.annual_change}
    turn.topic, turn.state.misses = "what_if", 0
    turn.state.supposed = changes
    turn.state.supposed_dollars = (found.annual_cost, abs(found.annual_change))
    measure = Measure(changes)
    is_a_gain = found.annual_change < 0 and bool(plan.levers(measure))
    if is_a_gain:
        plan.explore(turn.state, measure)
    else:
        # Nobody pays for more water or more lift, so a quote that follows is not for that.
        is_bought = not changes.keys().isdisjoint(("fuel", "pressure_psi", RATING.key))
        turn.state.last_explored = measure if is_bought and plan.levers(measure) else None
    turn.say(_outcome(found, changes, basis), *_remarks(record, found, changes, basis))
    run = turn.state.run
    if run and run.result and flow_of(run).follows:
        turn.say(*quoting.verdict_if(record, changes, run.result))
    if is_a_gain and changes.keys() & {"pressure_psi", "rating_pct"}:
        turn.next_steps.append(_("Have a quote? Text REPAIR and the amount."))
    elif "fuel" in changes:
        turn.next_steps.append(_("SWITCH adds the equipment and hookup."))
    turn.next_steps.append(_("Your season's numbers are unchanged."))


def why_not_the_waste(turn: Turn, quoted: str) -> Text:
    """For a quote whose work leaves the pump as it is."""
    record = turn.record()
    lift, basis = record.values.get("lift_ft"), record.basis
    if quoted != "well":
        return _("That does not mend a worn pump. VFD and PIPE work out what those save.")
    if not (lift and basis and basis.figures["actual_cost"]):
        return _("Work on the well does not mend the pump. It saves only the lift it wins back.")
    found = scenarios.work(record, basis, {"lift_ft": Answer(lift + 10, moved="step")})
    text = _(
        "Work on the well does not mend the pump. Each 10 ft it wins back saves {saving} a year."
    )
    return text.fill(saving=spans.rounded(found.annual_change, found.change_span))


def _outcome(found: Scenario, changes: dict[str, Answer], basis: Result) -> Text:
    fuel = str(changes["fuel"].value) if "fuel" in changes else basis.fuel
    shown = [
        FUEL_NAMES[fuel] if key == "fuel" else _FIELDS[key].show(changes[key].value, fuel)
        for key in scenarios.CHANGEABLE
        if key in changes
    ]
    change, span = found.annual_change, found.change_span
    if spans.straddles(span, 0) and spans.is_wide(span):
        text = _("With {changes}, fuel could cost more or less: it is too close to call.")
    elif abs(change) < 0.5:
        text = _("With {changes}, fuel would cost the same, {cost} a year.")
    elif change < 0:
        text = _("With {changes}, you would save {change} a year: fuel would cost {cost}.")
        span = span and (-span[1], -span[0])
    else:
        text = _("With {changes}, fuel would cost {change} more a year, {cost} in all.")
    cost = spans.rounded(found.annual_cost, span)
    return text.fill(changes=shown, change=spans.spoken(abs(change), span), cost=cost)


def _remarks(
    record: Record, found: Scenario, changes: dict[str, Answer], basis: Result
) -> list[Text]:
    rating, now = percent(found.rating_pct), record.figures()
    if "rating_pct" in changes:
        if found.rating_pct > figure(basis, "attainable_pct") * _HIGHEST_AFTER_REPAIR / 100:
            return [_("Few plants of this kind get there, so do not count on it.")]
        least = -(found.change_span[1] if found.change_span else found.annual_change)
        if least <= 0:
            return []
        terms = now["years"], now["interest_pct"]
        budget = spans.rounded(affordable_investment(least, *terms), found.change_span)
        text = _("That is worth up to {budget} ({terms}).")
        return [text.fill(budget=budget, terms=terms_in_words(*terms))]
    if "fuel" in changes:
        return [_("That is fuel only, with the plant still rating {rating}%.", rating=rating)]
    if "pressure_psi" in changes and found.annual_change < 0:
        return [_("The pump must be matched to the lower pressure, and watch for runoff.")]
    if "depth_in" in changes and found.annual_change < 0:
        return [_("That holds if the crop still gets its water.")]
    if found.excess_cost < 1:
        return [_("The pump still rates {rating}%.", rating=rating)]
    waste = spans.rounded(found.excess_cost, basis.spans.get("rating_pct"))
    return [
        _("The pump still rates {rating}%, so {waste} would be waste.", rating=rating, waste=waste)
    ]


def _try_in_flow(turn: Turn, changes: dict[str, Answer]) -> None:
    run = turn.state.run
    assert run
    trial = Run(run.flow, dict(run.answers))
    if not changes.keys() <= flow_of(run).fields.keys() and (season := turn.record().season):
        trial = Run(season.flow, dict(season.answers))
    answers.put(trial, changes)
    if result := work_if_whole(flow_of(trial), trial.answers, turn.settings):
        shown = answers.describe_all(trial, changes, values_of(trial))
        turn.say(_("With {changes}:", changes=shown), *result.summary)
        turn.topic = "what_if"
    else:
        turn.say(_("I cannot work that out from these numbers, so nothing changed."))
