"""Starting a flow: fresh, from the record, from a saved pump, or in aid of another."""

import msgspec

from flows.calculators import FLOWS, FRONT_DOOR
from flows.definition import Flow
from flows.engine import progress, pumps, supposing
from flows.engine.turn import Turn
from flows.fields.money import TERM_KEYS
from flows.moves import Start, TurnToEarlier
from flows.record import borrowing, earlier, facts
from flows.record.runs import flow_of, values_of
from flows.record.seasons import DAY, SAME_SEASON, pump_named
from flows.state import Run, State, Undo
from flows.text import _, number

_INTRODUCTION = _(
    "{program} rates your irrigation pump from its fuel bill. STOP to quit, ? to explain."
)


def start(turn: Turn, move: Start) -> None:
    state, flow, said = turn.state, FLOWS[move.flow], len(turn.says)
    run, is_first = state.run, state.run is None
    if run and run.flow == flow.name and not (run.result or move.heard.keys):
        is_this_pump = move.pump == run.pump and turn.now - state.seen_at < SAME_SEASON
        if (move.named and not move.pump) or (move.pump and is_this_pump):
            return  # already there: the open question is put again
    is_left = bool(run and run.answers and not run.result)
    turn.next_steps = []  # those of a what-if that came with it
    _open(turn, flow, move)
    if flow.follows and not turn.result and move.quoted in ("well", "equipment"):
        turn.say(supposing.why_not_the_waste(turn, move.quoted))
    if move.named and not turn.result:
        title = flow.title
        turn.says.insert(said, title if title.template[-1] == "?" else _("{title}:", title=title))
    if not (move.named or move.pump) and len(turn.says) == said:
        _introduce(turn)
    elif is_first:
        _mention_stop(turn, at=len(turn.says) if move.heard.keys else 0)
    if is_left and state.before and not state.parent and move.named:
        back = _("BACK returns to where you were.")
        turn.next_steps.insert(0, back) if turn.result else turn.tips.append(back)


def greet(turn: Turn, again: bool = False) -> None:
    """The front door: a season check."""
    open_quietly(turn)
    if again:
        turn.say(_("Starting over."))
        _mention_pumps(turn)
    else:
        _introduce(turn)


def open_quietly(turn: Turn) -> None:
    _open(turn, FLOWS[FRONT_DOOR], Start(FRONT_DOOR, named=False))


def offer_a_check(turn: Turn) -> None:
    pending = turn.state.pending
    open_quietly(turn)
    if pending and not turn.says:
        turn.say(_INTRODUCTION.fill(program=turn.settings.program_name))
    else:
        turn.say(_("STOP to quit.") if pending else _("I can also rate your pump. STOP to quit."))


def reopen_check(turn: Turn) -> Run:
    """The season's check again, from the record, for a correction made after another flow."""
    state = turn.state
    _keep_for_back(state)
    _close_conversation(turn)
    run = facts.as_a_check(state)
    state.run, state.parent = run, None
    return run


def undo(turn: Turn, before: State) -> None:
    """Back to how things stood before the last start. Saved pumps and the language stay."""
    state = turn.state
    before.pumps, before.language, before.said = state.pumps, state.language, state.said
    before.chose_language, before.last_conversation = state.chose_language, state.conversation
    turn.state = before
    assert before.run
    turn.say(_("Back to: {title}.", title=flow_of(before.run).title))
    if before.run.result:
        turn.say(before.run.result.summary[0])


def turn_to_earlier(turn: Turn, _move: TurnToEarlier) -> None:
    state = turn.state
    _keep_for_back(state)
    _close_conversation(turn)
    earlier.swap(state, turn.settings)
    figures = turn.record().figures()
    text = _("For the pump on {acres} acres, which rates {rating}%:")
    turn.say(
        text.fill(acres=number(figures.get("acres", 0)), rating=f"{figures['rating_pct']:.0f}")
    )
    turn.is_long = True


def _keep_the_last_pump(turn: Turn) -> None:
    """One that was rated today, before its facts are cleared for the next."""
    state = turn.state
    if turn.now - state.seen_at > DAY:
        state.earlier, state.called = None, ()
    elif last := earlier.of_present(state, turn.settings):
        last.called = (*(each for each in last.called if each != earlier.SECOND), earlier.FIRST)
        state.earlier, state.called = last, (earlier.SECOND,)


def _introduce(turn: Turn) -> None:
    turn.says.insert(0, _INTRODUCTION.fill(program=turn.settings.program_name))
    turn.tips.append(_("Español: HOLA"))
    _mention_pumps(turn)


def _mention_pumps(turn: Turn) -> None:
    if names := [pump.name for pump in turn.state.pumps[:3]]:
        turn.say(_("For a saved pump, text its name: {names}.", names=", ".join(names)))
        turn.buttons = pumps.buttons(turn.state)


def _mention_stop(turn: Turn, at: int) -> None:
    """A first reply says how to get no more."""
    stop = _("STOP to quit.")
    turn.tips.insert(0, stop) if turn.result else turn.says.insert(at, stop)


def _open(turn: Turn, flow: Flow, move: Start) -> None:
    state, heard = turn.state, move.heard
    pump = pump_named(state, move.pump) if move.pump else None
    parent, offered = borrowing.origin(
        state, flow, pump, turn.settings, named=move.named, has_numbers=bool(heard.keys)
    )
    run = Run(flow.name, offered=offered, pump=move.pump)
    if flow.follows and not pump:
        run.offered = borrowing.saving_for(move.quoted, offered, state, turn.settings)
    state.awaiting = state.awaiting if state.run is None else ""
    _keep_for_back(state)
    source = run.offered.get("saving_from")
    if flow.follows and move.quoted and source and source.value in ("check", "test"):
        state.last_explored = None  # the next price is for the pump too
    if parent:
        run.accepted.append(progress.SAME_PUMP)
        # The run that this one replaces may be the only one that holds his terms.
        terms = {key: each for key, each in offered.items() if key in TERM_KEYS}
        state.known |= terms
        parent.answers |= {key: terms[key] for key in terms if key in parent.answers}
    else:
        _close_conversation(turn)
        is_another = facts.differs(state.known, heard.answers)
        if is_another and not pump:
            run.offered = {}
        if pump or (flow.rates_pump and not run.offered):
            _keep_the_last_pump(turn)
            facts.clear(state)
            state.called += (move.called,) * bool(move.called)
        if pump and not flow.rates_pump:
            state.known, state.known_pump = facts.upgraded(pump.facts), pump.name
    state.run, state.parent, state.misses, state.helps = run, parent, 0, 0

    progress.take(turn, run, heard)
    run.undo, run.opened_with = Undo("", dict.fromkeys(run.answers)), len(run.trail)
    is_recent = not pump and turn.now - state.known_at < DAY
    if is_recent or heard.keys or (pump and not flow.rates_pump):
        run.accepted.append(progress.SAME_PUMP)
    _borrow(turn, run, whole=bool(pump and flow.rates_pump))


def _borrow(turn: Turn, run: Run, whole: bool) -> None:
    state, flow = turn.state, flow_of(run)
    if run.offered and state.proposed and not flow.helps:
        run.doubts.insert(0, state.proposed)
    elif run.offered:
        progress.use_offered(turn, run)
    waiting = run.offered if state.proposed else {}
    if (run.answers and _has_all_it_needs(run, {*waiting})) or whole:
        values = values_of(run)
        run.skipped = [q.key for q in flow.questions if not (q.insists or q.is_answered(values))]
    progress.advance(turn)


def _keep_for_back(state: State) -> None:
    state.before = None
    if state.run and (state.run.answers or state.parent):
        kept = msgspec.structs.replace(state, pumps=[], said=[])
        state.before = msgspec.msgpack.decode(msgspec.msgpack.encode(kept), type=State)


def _close_conversation(turn: Turn) -> None:
    """A conversation in which nothing was answered yet carries on as the new one."""
    state = turn.state
    is_used = state.run is None or bool(state.run.answers or state.parent)
    if state.run and is_used:
        state.known, state.tested = facts.current(state)
        state.known_at = min(turn.now, state.seen_at or turn.now)
        for run in filter(None, (state.parent, state.run)):
            if flow_of(run).rates_pump:
                state.known_pump, state.known_season = run.pump, run.season
    if is_used or turn.now - state.seen_at > DAY:
        state.conversation = max(state.conversation, state.last_conversation) + 1


def _has_all_it_needs(run: Run, offered: set[str]) -> bool:
    values = values_of(run)
    waiting = {doubt.key for doubt in run.doubts} | run.held.keys() | offered
    return all(
        q.is_answered(values) or q.optional(values) or not q.when(values) or waiting & q.keys
        for q in flow_of(run).questions
    )
