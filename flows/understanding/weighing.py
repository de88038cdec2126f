"""Whether a text tells us something, asks for something, or does both."""

import re

from flows.advice.matching import FLOW_PREFIX, is_elsewhere
from flows.calculators import FRONT_DOOR
from flows.moves import Aside, Ask, Correct, Heard, Move, Start, Tell, is_a_topic
from flows.state import Doubt, Option
from flows.text import _
from flows.understanding import answers, questions, references, starts
from flows.understanding.expecting import EXPLAINED_BY
from flows.understanding.phrasebook import words_in
from flows.understanding.quantities.reader import WHOLE_TEXT
from flows.understanding.situation import Situation

_WHOLE_CHECK = 6
_ALONE = re.compile(r"(?:^|[.!] )\$?\d[\d.,]*(?:$|[.!] )")  # a number as a sentence of its own
_SURELY_IDLE = 0.9
_LONGEST_HELLO = 2  # words
# The matcher gives these for "it's a submersible" too, which tells and does not ask.
_ALSO_TOLD = frozenset(
    {"submersible", "end_gun", "head", "several_pumps", "friction", "terms", "fix_answer"}
).union(*EXPLAINED_BY.values())


def find(text: str, at: Situation) -> list[Move]:
    told, question = questions.split(text, at)
    whole = answers.find(text, at)
    if not question and (references.find(text, at) or _is_plainly_told(whole, text, at)):
        return [whole]
    reading = at.read(text)
    if reading.is_correction and _numbers(whole) and not (question and reading.foreign):
        return [whole]  # "can you change the lift to 180"
    asked = questions.find(text, question, at)
    if isinstance(asked, Start):
        if _is_for(asked, whole, at):
            return [asked]
        asked = None
    elif asked and _offers_a_calculator(asked) and not _is_ours_to_keep(whole, text, at):
        return [asked]
    if question or (is_a_topic(asked) and "?" in text):
        return _question(text, told if question else "", whole, asked, at)
    return _statement(text, whole, asked, at)


def doubted_if_idle(text: str, moves: list[Move], at: Situation) -> list[Move]:
    """The reader can be fooled by common words, as in "counted 96 head, should be 98".

    So where no word is on our subject, the matcher must not be sure that the text is idle talk.
    """
    move, reading = moves[0], at.read(text)
    if not (isinstance(move, Tell | Correct) and _numbers(move) & move.heard.answers.keys()):
        return moves
    is_plain = any(
        (
            reading.subject,
            reading.is_terse and reading.is_plain,
            move.heard.billed,
            _numbers(move) != _keys(move),
            "repair_cost" in move.heard.answers,  # haggling sounds like any other talk of money
            _ALONE.search(text),
        )
    )
    if is_plain or not reading.has_numbers or not is_elsewhere(text, _SURELY_IDLE):
        return moves
    if not move.heard.answers.keys() <= at.flow.fields.keys():
        return [Aside(has_numbers=True)]
    return [Tell(_as_doubts(move.heard, at)), *moves[1:]]


def _as_doubts(heard: Heard, at: Situation) -> Heard:
    doubts = []
    for key, answer in heard.answers.items():
        shown = at.flow.fields[key].show(answer.value, at.values.fuel, answer.fuel_unit)
        yes = Option(_("Yes"), {key: answer})
        doubts.append(Doubt(_("Do you mean {value}?", value=shown), (yes,), key, yes_no=True))
    return Heard(doubts=doubts + heard.doubts)


def _is_plainly_told(move: Move, text: str, at: Situation) -> bool:
    """Such a text is never shown to the matcher, which is slower and less sure."""
    if not isinstance(move, Tell | Correct | Start):
        return False
    reading, heard = at.read(text), move.heard
    if at.run is None and len(heard.keys) < WHOLE_TEXT:
        return False  # a number or two may be for any calculator
    if heard.billed or (heard.keys and reading.is_terse and len(heard.problems) < len(heard.keys)):
        return True
    if "?" in text or heard.problems or heard.doubts or starts.by_phrase(text, at):
        return False
    is_volunteered = bool(_numbers(move) - reading.keys) and at.run is not None
    return is_volunteered or _answers_it(move, at) or _is_a_check(heard)


def _question(text: str, told: str, whole: Move, ask: Ask | None, at: Situation) -> list[Move]:
    """`told` is the rest of the text, whose numbers count. Those in the question do not."""
    topics: list[Move] = [ask] if ask and is_a_topic(ask) else []
    move = answers.find(told, at) if told else Aside()
    is_a_pump = len(_numbers(whole)) >= (2 if at.run is None else WHOLE_TEXT)
    if is_a_pump and (isinstance(whole, Start) or not at.has_result):
        return [move if len(_keys(move)) >= len(_keys(whole)) else whole, *topics]
    is_set_off = bool(told) and (
        text[len(told) : len(told) + 1] in ",.;!\n"
        or told[-1] in ".!"
        or not text.startswith(told)
        or not at.read(told).is_bare
    )
    is_an_answer = (_answers_it(move, at) and is_set_off) or len(_numbers(move)) > 1
    if is_an_answer and (topics or _keys(whole)):
        return [move, *topics]
    if isinstance(move, Start) and move.heard.answers and topics:
        return [move, *topics]
    if isinstance(move, Tell | Correct) and _keys(move) and is_set_off and at.read(told).is_terse:
        return [move, *topics]
    if topics and _answers_it(move, at) and at.read(told).is_terse:
        return [_asked_back(move, at), *topics]  # "195 why does that matter"
    return [ask or _asked_back(whole, at)]


def _statement(text: str, move: Move, ask: Ask | None, at: Situation) -> list[Move]:
    """A statement may still want something: "pump is pumping sand"."""
    if ask is None:
        return [move]
    topic = ask.topics[0] if is_a_topic(ask) else ""
    heard = move.heard if isinstance(move, Tell | Correct | Start) else Heard()
    if _answers_it(move, at) and (heard.answers or not topic or topic in _ALSO_TOLD):
        return [move]
    if isinstance(move, Aside):
        # With numbers, our own complaint says more than a choice of topics would.
        is_near_miss = move.problems and (at.asked or at.read(text).is_terse)
        return [move] if is_near_miss and not topic else [ask]
    if at.run is None:
        if not topic and len(words_in(text)) <= _LONGEST_HELLO and ask.topics:
            return [move]
        if topic and heard.answers:
            return [move, ask]
        return [move] if len(heard.answers) > 1 else [ask]
    if not _is_firm(move, text, at):
        return [ask] if topic or (ask.topics and not at.read(text).is_correction) else [move]
    if not topic or topic in _ALSO_TOLD:
        return [move]
    return [move, ask] if _numbers(move) and not at.has_result else [ask]


def _is_firm(move: Move, text: str, at: Situation) -> bool:
    """Whether it tells something that needs no "did you mean"."""
    if not isinstance(move, Tell | Correct | Start):
        return bool(at.read(text).answers.keys() - {"fuel"})
    only_mentions_fuel = at.has_result and _keys(move) == {"fuel"} and not at.read(text).is_terse
    return bool(move.heard.answers or move.heard.billed) and not only_mentions_fuel


def _offers_a_calculator(ask: Ask) -> bool:
    first = ask.topics[0] if ask.topics else ""
    return first.startswith(FLOW_PREFIX) and first != FLOW_PREFIX + FRONT_DOOR


def _is_ours_to_keep(move: Move, text: str, at: Situation) -> bool:
    if not isinstance(move, Tell | Correct | Start):
        return _is_firm(move, text, at)
    is_a_change = at.run is not None and bool(move.heard.answers)
    return is_a_change or _answers_it(move, at) or _is_a_check(move.heard)


def _is_a_check(heard: Heard) -> bool:
    """With no acres, three numbers are as likely to be for a calculator."""
    return len(heard.keys) >= WHOLE_TEXT + ("acres" not in heard.keys)


def _is_for(start: Start, whole: Move, at: Situation) -> bool:
    """Whether a calculator accounts for the text's numbers as well as the flow at hand does."""
    if at.run and start.flow == at.run.flow and not at.has_result:
        return False
    if start.flow == FRONT_DOOR and _keys(whole):
        return False  # the same, but with nothing borrowed from another pump
    if not isinstance(whole, Tell | Correct | Start):
        return True
    ours, theirs = whole.heard, start.heard
    if _answers_it(whole, at) and max(2, len(ours.keys)) > len(_numbers(start)) - len(
        theirs.problems
    ):
        return False
    if len(ours.keys) >= _WHOLE_CHECK and ours.keys & {"bill", "fuel_used"}:
        return False
    if at.asked is None and not _is_a_check(Heard(ours.answers)):
        return True  # the check's reading of such numbers is no better than a guess
    is_poorer = (theirs.problems and not ours.problems) or len(theirs.keys) < len(ours.keys)
    return not (is_poorer and len(ours.keys) >= WHOLE_TEXT)


def _asked_back(whole: Move, at: Situation) -> Move:
    """A question that is no topic takes no number: "is 130 ok" gets a "did you mean"."""
    if isinstance(whole, Tell) and at.asked and whole.heard.answers.keys() <= at.asked.keys:
        return Tell(_as_doubts(whole.heard, at))
    return whole if isinstance(whole, Aside) or at.run is None else Aside()


def _keys(move: Move) -> set[str]:
    return move.heard.keys if isinstance(move, Tell | Correct | Start) else set()


def _numbers(move: Move) -> set[str]:
    answered = move.heard.answers if isinstance(move, Tell | Correct | Start) else {}
    return _keys(move) - {key for key, each in answered.items() if isinstance(each.value, str)}


def _answers_it(move: Move, at: Situation) -> bool:
    return (
        at.asked is not None and not isinstance(move, Start) and bool(_keys(move) & at.asked.keys)
    )
