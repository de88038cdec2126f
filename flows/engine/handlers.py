"""Which function applies each kind of move."""

from collections.abc import Callable
from typing import Any

from flows import moves
from flows.engine import (
    advising,
    answering,
    choosing,
    commands,
    explaining,
    pumps,
    receiving,
    starting,
    supposing,
)
from flows.engine.turn import AWAY, Turn
from flows.moves import Move, Verb
from flows.record import answers
from flows.record.runs import flow_of, values_of
from flows.text import _

_HANDLERS: dict[type, Callable[[Turn, Any], None]] = {
    moves.Tell: answering.tell,
    moves.Correct: answering.correct,
    moves.Aside: answering.set_aside,
    moves.Remark: answering.remark,
    moves.Choose: choosing.choose,
    moves.Unclear: choosing.ask_which,
    moves.FilesSent: receiving.expect,
    moves.BillsRead: receiving.receive,
    moves.WhatIf: supposing.what_if,
    moves.Ask: advising.ask,
    moves.Explain: explaining.explain,
    moves.Start: starting.start,
    moves.TurnToEarlier: starting.turn_to_earlier,
    moves.Command: commands.obey,
    moves.Speak: commands.speak,
    moves.NamePump: pumps.name,
    moves.RemovePump: pumps.ask_to_remove,
}
_CARRY_ON = (Verb.HELLO, Verb.START, Verb.OK, Verb.BLANK)


def apply(turn: Turn, made: list[Move]) -> None:
    state = turn.state
    turn.lapsed, state.pending = state.pending, None
    if turn.now - state.seen_at > AWAY and all(map(_carries_on, made)):
        _welcome_back(turn)
    if turn.lapsed and choosing.calls_off_a_deletion(turn, turn.lapsed, made):
        return
    for move in made:
        _HANDLERS[type(move)](turn, move)


def _carries_on(move: Move) -> bool:
    if isinstance(move, moves.Command):
        return move.verb in _CARRY_ON
    return not isinstance(move, moves.Start | moves.NamePump | moves.RemovePump | moves.FilesSent)


def _welcome_back(turn: Turn) -> None:
    run = turn.state.run
    if run and run.answers and not run.result:
        so_far = answers.describe_all(run, run.answers, values_of(run))
        text = _("Welcome back. {title}, so far: {answers}.")
        turn.say(text.fill(title=flow_of(run).title, answers=so_far))
