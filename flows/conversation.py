"""One step of a conversation: a message is understood as moves, and the moves are applied."""

import msgspec

from flows.advice import matching
from flows.engine import answering, handlers, progress
from flows.engine.prompts import prompt
from flows.engine.replying import compose
from flows.engine.turn import Turn
from flows.messages import MAX_TEXT_LENGTH, Message, Reply, Settings
from flows.moves import (
    BillsRead,
    Command,
    Correct,
    Explain,
    FilesSent,
    Move,
    Speak,
    Start,
    Tell,
    Verb,
)
from flows.record.seasons import DAY
from flows.state import State
from flows.text import ENGLISH, Text, _, languages
from flows.understanding import commands, envelope
from flows.understanding.deciding import understand
from flows.understanding.quantities import footing
from flows.understanding.roles import guessing
from flows.understanding.situation import Situation

_PAUSE = DAY / 4
# No auto-responder sends one of these as its whole text.
_DELIBERATE = frozenset(
    {
        Verb.NEW,
        Verb.MENU,
        Verb.WHY,
        Verb.PUMPS,
        Verb.BACK,
        Verb.SKIP,
        Verb.START,
        Verb.REPORT,
        Verb.PLAN,
    }
)
_WAKES_THE_BOT = frozenset({Verb.NEW, Verb.STOP, Verb.FORGET, Verb.REVOKE})
_WHOLE_CHECK = 6
_REPLIES_KEPT = 2
_STATE = msgspec.msgpack.Decoder(State)
_NOT_READ = {
    "voice": _("I cannot listen to a voice note. Please type it."),
    "video": _("I cannot watch a video. Please type the numbers, or send a photo of the bill."),
    "location": _("I have no use for a location, and did not keep it."),
    "contact": _("I have no use for a contact card, and did not keep it."),
    "sticker": _("I cannot read a sticker."),
}
_OTHER_MEDIA = _("I cannot read that. Please type the numbers, or send a photo or PDF of the bill.")


def step(state: State, message: Message, now: float, settings: Settings) -> tuple[State, Reply]:
    """The given state is left as it was."""
    turn = Turn(_STATE.decode(msgspec.msgpack.encode(state)), settings, now)
    turn.language_before = state.language
    if not state.seen_at and message.language[:2] in languages():
        turn.state.language = message.language[:2]
    moves = _respond(turn, message)
    if moves is None:
        return state, Reply(asking=prompt(turn).asking)
    reply, new = compose(turn), turn.state
    is_news = reply.topic not in ("", "beyond", "unsure") and reply.text not in state.said
    moved = is_news or any(map(_is_deliberate, moves)) or _position(new) != _position(state)
    new.stalled = 0 if moved or now - state.seen_at > _PAUSE else state.stalled + 1
    new.seen_at = now
    if reply.text and new.run:
        new.said = [*state.said, reply.text][-_REPLIES_KEPT:]
    return new, reply


def warm_up() -> None:
    """Load the trained models now, so that no farmer waits for them."""
    matching.warm_up()
    footing.warm_up()
    guessing.trained()


def command_in(text: str, language: str) -> str:
    """The command that a text gives, for when the bot takes no turn."""
    own = envelope.opened(text.strip(), language, ()) if len(text) <= MAX_TEXT_LENGTH else None
    found = commands.find(own, language) if own else []
    return next((move.verb.value for move in found if isinstance(move, Command)), "")


def is_reaction(text: str) -> bool:
    """A phone's tap-back arrives as a text that quotes ours, numbers and STOP included."""
    return envelope.opened(text.strip()[:MAX_TEXT_LENGTH], ENGLISH, ()) is None


def _respond(turn: Turn, message: Message) -> list[Move] | None:
    """The moves that were applied; None when the message calls for silence and changes nothing."""
    state = turn.state
    if message.readings:
        read: list[Move] = [BillsRead(message.readings)]
        handlers.apply(turn, read)
        return None if message.with_agent else read
    text = envelope.opened(message.text.strip()[:MAX_TEXT_LENGTH], state.language, state.said)
    if text is None:
        return None
    if objection := _objection(turn, message):
        turn.say(objection)
        return None if message.with_agent else []
    if message.media:
        turn.say(_NOT_READ.get(message.media, _OTHER_MEDIA))
        if not text and state.run:
            return None if message.with_agent else []
    if state.run and message.edit:
        answering.take_back(state.run)
    elif state.run:
        state.run.undo = None
    moves = understand(text, Situation(state, turn.settings, turn.now, state.language))
    if message.with_agent and not state.pending and not any(map(_wakes_the_bot, moves)):
        return None
    if message.has_files:
        moves = [move for move in moves if _is_more_than_a_caption(move)]
        moves += [] if Command(Verb.STOP) in moves else [FilesSent()]
    handlers.apply(turn, moves)
    if message.edit:
        progress.advance(turn)
    return moves


def _objection(turn: Turn, message: Message) -> Text | None:
    if len(message.text) > MAX_TEXT_LENGTH:
        return _("That text is too long. Keep it under 1,600 characters.")
    if message.button and message.button != prompt(turn).token:
        return _("That button was for an earlier question.")
    if message.edit == "older":
        return _("I only follow an edit of your last message. Text the change, like lift 180.")
    return None


def _is_more_than_a_caption(move: Move) -> bool:
    """ "Here is my bill" needs no reply of its own."""
    if isinstance(move, Tell | Correct | Start):
        return bool(move.heard.answers) or (isinstance(move, Start) and move.is_explicit)
    return isinstance(move, Speak) or (
        isinstance(move, Command) and move.verb in (*_WAKES_THE_BOT, Verb.AGENT)
    )


def _wakes_the_bot(move: Move) -> bool:
    """While an agent has the conversation, only an unmistakable start is the bot's."""
    if not isinstance(move, Start):
        return isinstance(move, Command) and move.verb in _WAKES_THE_BOT
    if move.is_explicit:
        return len(move.heard.keys) != 1 or move.flow == "repair"
    return len(move.heard.answers) >= _WHOLE_CHECK


def _is_deliberate(move: Move) -> bool:
    if isinstance(move, Command):
        return move.verb in _DELIBERATE
    if isinstance(move, Explain):
        return move.is_explicit
    return isinstance(move, FilesSent) or (isinstance(move, Start) and move.is_explicit)


def _position(state: State) -> object:
    run = state.run
    if run is None:
        return None
    return run.flow, run.answers, run.skipped, run.doubts, run.ledger, len(state.pumps)
