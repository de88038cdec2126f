"""Naming, listing, renaming and removing a farmer's pumps."""

from flows.engine.turn import Turn
from flows.fields.verdicts import percent
from flows.messages import Button
from flows.moves import NamePump, RemovePump
from flows.record import seasons
from flows.record.conclusions import Record
from flows.record.runs import flow_of
from flows.record.seasons import pump_named
from flows.state import Doubt, Option, Pump, Run, State
from flows.text import _, dollars

MOST_PUMPS = 50
_MOST_LISTED = 15


def name(turn: Turn, move: NamePump) -> None:
    state, new_name = turn.state, move.name
    if renamed := pump_named(state, move.old):
        turn.say(_("{old} is now {pump}.", old=renamed.name, pump=new_name))
        _relink(state, renamed.name, new_name)
        renamed.name = new_name
        return
    run = next((r for r in (state.run, state.parent) if r and flow_of(r).rates_pump), None)
    if run is None and (result := turn.record().season):
        result.season = state.known_season or turn.season
        run = Run(result.flow, result.answers, result=result, pump=state.known_pump)
        state.known_pump = new_name
    if run is None:
        turn.say(_("Run a season CHECK first, then name the pump."))
        return
    pump = pump_named(state, new_name)
    if pump is None:
        if len(state.pumps) >= MOST_PUMPS:
            turn.say(_("I can keep {most} pumps. REMOVE one first.", most=str(MOST_PUMPS)))
            return
        pump = Pump(new_name)
        state.pumps.append(pump)
    if run.pump and run.pump != pump.name:
        _take_check_from(state, run)
    run.pump = pump.name
    seasons.record(state, run)
    if run.result is None:
        turn.say(_("I will save it as {pump}.", pump=pump.name))
        return
    text = _("Saved as {pump}, season {year} (or text SEASON and the year).")
    turn.say(text.fill(pump=pump.name, year=str(run.result.season)))
    turn.say(*seasons.comparison(run.result), _("Next season, just text its name."))


def _take_check_from(state: State, run: Run) -> None:
    """A second name for one check moves it; a pump that held nothing else goes."""
    if old := pump_named(state, run.pump):
        old.checks = [check for check in old.checks if check.conversation != state.conversation]
        if not old.checks:
            state.pumps.remove(old)


def show_all(turn: Turn) -> None:
    checked = [(p, p.by_season()[-1]) for p in turn.state.pumps if p.checks]
    if not checked:
        turn.say(_("No saved pumps yet. After a CHECK, text CALL IT and a name."))
        return
    checked.sort(
        key=lambda each: (each[1].suspect, -(each[1].excess_cost or 0), each[1].rating_pct)
    )
    turn.separator = "\n"
    for pump, check in checked[:_MOST_LISTED]:
        if check.suspect:
            text = _("{pump}: {rating}% in {year}, numbers in doubt")
        elif check.excess_cost:
            text = _("{pump}: {rating}% in {year}, wastes {excess}")
        else:
            text = _("{pump}: {rating}% in {year}")
        shown = {"rating": percent(check.rating_pct), "excess": dollars(check.excess_cost or 0)}
        turn.say(text.fill(pump=pump.name, year=str(check.season), **shown))
    if len(checked) > _MOST_LISTED:
        turn.say(_("And {count} more that waste less.", count=str(len(checked) - _MOST_LISTED)))
    worst, check = checked[0]
    if check.excess_cost and not check.suspect:
        turn.say(_("Fix {pump} first.", pump=worst.name))
    turn.say_only(_("Text a name to check it, or RENAME old TO new, or REMOVE and a name."))
    turn.buttons = buttons(turn.state)


def buttons(state: State) -> list[Button]:
    return [Button(pump.name, pump.name, lasting=True) for pump in state.pumps[:_MOST_LISTED]]


def rework(state: State, record: Record) -> None:
    """Bring a saved pump's season in line with a fact that has changed."""
    if result := record.season:
        pump = pump_named(state, state.known_pump)
        result.season = state.known_season or (
            pump.checks[-1].season if pump and pump.checks else None
        )
        seasons.record(
            state, Run(result.flow, result.answers, result=result, pump=state.known_pump)
        )


def ask_to_remove(turn: Turn, move: RemovePump) -> None:
    prompt = _("Remove {pump} and its past ratings?", pump=move.name)
    option = Option(_("Yes"), action="remove", target=move.name)
    turn.state.pending = Doubt(prompt, (option,), yes_no=True)


def remove(turn: Turn, name: str) -> None:
    turn.state.pumps = [pump for pump in turn.state.pumps if pump.name != name]
    _relink(turn.state, name, "")
    turn.say(_("Removed {pump}.", pump=name))


def _relink(state: State, old: str, new: str) -> None:
    for run in (state.run, state.parent):
        if run and run.pump == old:
            run.pump = new
    if state.known_pump == old:
        state.known_pump = new
    if state.earlier and state.earlier.pump == old:
        state.earlier.pump = new
    if state.before:
        _relink(state.before, old, new)
