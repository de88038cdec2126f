"""Settling a "did you mean": what each kind of option does."""

from collections.abc import Callable

from flows.calculators.repair import FLOW as REPAIR
from flows.engine import (
    advising,
    answering,
    offering,
    progress,
    pumps,
    starting,
    supposing,
    tallying,
)
from flows.engine.turn import Turn
from flows.messages import Effect
from flows.moves import (
    Aside,
    Ask,
    Choose,
    Command,
    Correct,
    Heard,
    Move,
    Start,
    TurnToEarlier,
    Unclear,
    Verb,
    WhatIf,
)
from flows.record import answers, borrowing, facts
from flows.record.runs import flow_of
from flows.state import Doubt, Option, Run, State
from flows.text import _

_DELETIONS = ("forget", "remove")
_MOST_ACCEPTED = 20


def ask_which(turn: Turn, move: Unclear) -> None:
    turn.state.pending = move.doubt


def choose(turn: Turn, move: Choose) -> None:
    _pick(turn, _settled(turn).options[move.option])


def say_yes_or_no(turn: Turn, yes: bool) -> None:
    run = turn.state.run
    doubt = turn.lapsed or (run.doubts[0] if run else None)
    assert doubt
    if doubt.yes_no and (yes or len(doubt.options) > 1):
        _pick(turn, _settled(turn).options[not yes])
    elif not yes and not doubt.passing:
        _settled(turn)
        _pick(turn, Option(_("No")))
    else:
        turn.state.pending = turn.lapsed
        answering.set_aside(turn, Aside([_("Reply with one of the numbers.")]))


def calls_off_a_deletion(turn: Turn, pending: Doubt, made: list[Move]) -> bool:
    """Anything but a plain yes does. True if that is all that the text did."""
    verbs = [move.verb for move in made if isinstance(move, Command)]
    if pending.options[0].action not in _DELETIONS or verbs == [Verb.YES]:
        return False
    turn.lapsed = None
    turn.say(_("Nothing was deleted."))
    return any(verb in (Verb.NO, Verb.BACK, Verb.SKIP, Verb.OK, Verb.DROP) for verb in verbs)


def _settled(turn: Turn) -> Doubt:
    if turn.lapsed:
        return turn.lapsed
    assert turn.state.run
    return turn.state.run.doubts.pop(0)


def _pick(turn: Turn, option: Option) -> None:
    _ACTIONS.get(option.action, _change_answers)(turn, option)


def _change_answers(turn: Turn, option: Option) -> None:
    run = turn.state.run
    if run is None:
        return
    if option.accepts:
        run.accepted = [*run.accepted[-_MOST_ACCEPTED:], option.accepts]
    answers.clear(run, option.clears)
    progress.take(turn, run, Heard(dict(option.sets)))
    if run.result and not run.doubts:
        turn.say(_("Nothing changed."))
    progress.advance(turn)


def _start_afresh(turn: Turn, option: Option) -> None:
    run = turn.state.run
    assert run
    answers.clear(run, option.clears)
    run.offered, run.reopened, run.borrowed = {}, "", []
    facts.clear(turn.state)
    progress.advance(turn)


def _adopt(turn: Turn, option: Option) -> None:
    """A measurement becomes the pump's fact, and the season is rated again."""
    state, run = turn.state, turn.state.run
    assert run
    state.proposed = None
    if run.result:
        answering.correct(turn, Correct(Heard(dict(option.sets)), of_parent=True))
        return
    state.known = facts.merged(state.known, option.sets)
    state.tested = {key: each for key, each in state.tested.items() if key not in option.sets}
    record = turn.record()
    pumps.rework(state, record)
    run.offered = borrowing.offers(record, flow_of(run))
    if record.rating:
        rating = f"{record.rating.figures['rating_pct']:.0f}"
        turn.say(_("Then your pump rates {rating}%.", rating=rating))
    progress.advance(turn)


def _decline(turn: Turn, _option: Option) -> None:
    turn.state.proposed = None
    turn.say(_("I will keep your first figure."))
    progress.advance(turn)


def _correct(turn: Turn, option: Option) -> None:
    assert turn.state.run
    of_parent = not flow_of(turn.state.run).rates_pump
    heard = Heard(dict(option.sets), withdrawn=list(option.clears))
    answering.correct(turn, Correct(heard, of_parent))


def _quote(turn: Turn, option: Option) -> None:
    """With the rating or pressure that the work is to bring, if he gave one."""
    told = {key: each for key, each in option.sets.items() if key in REPAIR.fields}
    if promised := {key: each for key, each in option.sets.items() if key not in told}:
        supposing.what_if(turn, WhatIf(promised))
    starting.start(turn, Start(REPAIR.name, Heard(told), quoted="" if promised else option.target))


def _settle_on_a_pump(turn: Turn, is_earlier: bool) -> None:
    if is_earlier:
        starting.turn_to_earlier(turn, TurnToEarlier())
    turn.say(_("Now send that again, without the pump's name."))


def _forget(turn: Turn, _option: Option) -> None:
    turn.effects.add(Effect.FORGET)
    turn.state = State(turn.state.language)
    turn.say(_("Your messages, pumps, results and report links are deleted."))


def _on_the_ledger(act: Callable[[Turn, Run], None]) -> Callable[[Turn, Option], None]:
    def action(turn: Turn, _option: Option) -> None:
        assert turn.state.run
        act(turn, turn.state.run)
        progress.advance(turn)

    return action


# Options are stored with a waiting question, so these names never change.
_ACTIONS: dict[str, Callable[[Turn, Option], None]] = {
    "adopt": _adopt,
    "afresh": _start_afresh,
    "agent": lambda turn, _option: advising.call_agent(turn),
    "ask": lambda turn, option: advising.ask(turn, Ask((option.target,))),
    offering.TAKE: _on_the_ledger(offering.take),
    offering.LEAVE: _on_the_ledger(offering.leave),
    tallying.DONE: _on_the_ledger(tallying.close),
    tallying.MORE: _on_the_ledger(lambda _turn, _run: None),
    "correct": _correct,
    "decline": _decline,
    "earlier": lambda turn, _option: _settle_on_a_pump(turn, is_earlier=True),
    "forget": _forget,
    "present": lambda turn, _option: _settle_on_a_pump(turn, is_earlier=False),
    "quote": _quote,
    "recheck": lambda turn, option: supposing.what_if(turn, WhatIf(option.sets, in_flow=True)),
    "remove": lambda turn, option: pumps.remove(turn, option.target),
    "start": lambda turn, option: starting.start(
        turn, Start(option.target, Heard(dict(option.sets)))
    ),
    "what_if": lambda turn, option: supposing.what_if(turn, WhatIf(option.sets)),
}
