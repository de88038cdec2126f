"""The one place where a text becomes moves. The order here is the order of precedence."""

from dataclasses import replace

from flows.advice.matching import titled
from flows.calculators import FLOWS, FRONT_DOOR
from flows.moves import (
    Aside,
    Ask,
    Command,
    Explain,
    Heard,
    Move,
    Speak,
    Start,
    Tell,
    TurnToEarlier,
    Verb,
    is_a_topic,
)
from flows.record.runs import open_doubt
from flows.record.seasons import SAME_SEASON
from flows.state import Answer, Pump
from flows.understanding import (
    answers,
    commands,
    designating,
    language,
    likeness,
    names,
    questions,
    quotes,
    replies,
    reviewing,
    starts,
    weighing,
    what_ifs,
)
from flows.understanding.phrasebook import words_in
from flows.understanding.quantities.tokens import is_a_plain_number
from flows.understanding.situation import Situation


def understand(text: str, at: Situation) -> list[Move]:
    """`text` is the farmer's own words, with the envelope off."""
    moves: list[Move]
    if is_a_plain_number(text):
        moves = answers.option_chosen(text, at) or [answers.find(text, at)]
        is_more_of_it = at.state.supposed and not open_doubt(at.state)  # "4.50", after a what-if
        return reviewing.review(text, moves, at) if is_more_of_it else moves
    found = commands.find(text, at.language)
    if (
        found == [Command(Verb.NO)]
        and at.asked
        and not open_doubt(at.state)
        and at.read(text).answers
    ):
        found = []  # as for fixed charges, of which there are none
    if found == [Command(Verb.YES)] and at.asked and not open_doubt(at.state):
        found = likeness.find(text, at) or found  # "same"
    if any(isinstance(move, Speak) for move in found):
        return found
    spoken = language.spoken(text, at.state)
    if spoken:
        at = Situation(at.state, at.settings, at.now, spoken.language)
    moves = found or answers.option_chosen(text, at) or names.find(text, at) or _in_words(text, at)
    if spoken and spoken.chosen and all(isinstance(move, Aside | Ask | Explain) for move in moves):
        moves = [Command(Verb.LANGUAGE)]
    return [spoken, *moves] if spoken else moves


def _in_words(text: str, at: Situation) -> list[Move]:
    if (
        chosen := _listed_choice(text, at)
        or replies.yes_and_more(text, at)
        or replies.leaves(text, at)
    ):
        return chosen
    if (topic := titled(text, at.settings.local)) and not (
        at.asked and at.read(text).answers.keys() & at.asked.keys
    ):
        return [Ask((topic,))]  # a button was tapped
    if (named := names.pump_in(text, at)) and (moves := _about_a_pump(*named, at)):
        return moves
    if designated := designating.find(text, at):
        turns, rest, then = designated
        said = _of_the_present_pump(" ".join(rest.split()), then) if words_in(rest) else []
        is_only_talk = all(isinstance(move, Aside | Ask) and not is_a_topic(move) for move in said)
        return (
            [*turns, Ask(("in_short",))]
            if turns == [TurnToEarlier()] and is_only_talk
            else ([*turns, *said] or [Aside()])
        )
    return _of_the_present_pump(text, at)


def _of_the_present_pump(text: str, at: Situation) -> list[Move]:
    if both := what_ifs.with_a_quote(text, at):
        return both
    if moves := (
        answers.about_the_gauge(text, at) or starts.by_name(text, at) or likeness.find(text, at)
    ):
        first = moves[0]
        is_unclear = isinstance(first, Start) and (
            first.heard.doubts
            or first.heard.problems
            or not at.read_as(text, FLOWS[first.flow]).is_terse
        )
        return reviewing.review(text, moves, at) if is_unclear else moves
    moves = (
        quotes.find(text, at)
        or what_ifs.find(text, at)
        or replies.find(text, at)
        or questions.help_wanted(text, at)
        or weighing.find(text, at)
    )
    moves = what_ifs.on_top_of_the_last(text, reviewing.review(text, moves, at), at)
    moves = weighing.doubted_if_idle(text, what_ifs.never_a_correction(text, moves, at), at)
    is_only_talk = all(isinstance(move, Aside | Ask) for move in moves)
    return [Command(Verb.NO)] if is_only_talk and replies.is_a_no(text, at) else moves


def _listed_choice(text: str, at: Situation) -> list[Move]:
    """A choice typed just as we listed it needs no weighing."""
    if at.asked is None or at.asked.field.is_numeric or at.run is None or at.run.doubts:
        return []
    listed = (each for each in at.asked.field.choices if each.listed)
    choice = next((c for c in listed if c.label.render(at.language) == text.casefold()), None)
    return [Tell(Heard({at.asked.key: Answer(choice.value, text)}))] if choice else []


def _tried_on_a_pump(pump: Pump, text: str, is_open: bool, at: Situation) -> list[Move]:
    """A what-if or a quote for a saved pump, which starts no new check of it."""
    is_earlier = at.state.earlier is not None and at.state.earlier.pump == pump.name
    if is_earlier and not is_open and at.record.season:
        then = designating.turned(at)
        moves = quotes.find(text, then) or what_ifs.find(text, then)
        return [TurnToEarlier(), *moves] if moves else []
    moves = quotes.find(text, at)
    if is_open:
        return moves or what_ifs.find(text, at)
    if len(moves) == 1 and isinstance(moves[0], Start) and moves[0].flow == "repair":
        return [replace(moves[0], pump=pump.name)]
    return []


def _about_a_pump(pump: Pump, rest: str, at: Situation) -> list[Move]:
    if not rest:
        return [Start(FRONT_DOOR, pump=pump.name, named=False, is_explicit=True)]
    if moves := starts.by_name(rest, at, pump):
        return moves
    run = at.run
    is_open = run is not None and run.pump == pump.name and at.now - at.state.seen_at < SAME_SEASON
    if moves := _tried_on_a_pump(pump, rest, is_open, at):
        return moves
    if question := questions.split(rest, at)[1]:
        asked = questions.find(rest, question, at, pump)
        return [asked] if asked else []
    reading = at.read_as(rest, FLOWS[FRONT_DOOR])
    if reading.foreign > reading.subject + len(reading.keys):
        return []  # "be home at 6" is not about the pump called home
    if is_open and (not at.has_result or (len(reading.keys) < 3 and reading.season is None)):
        return [answers.find(rest, at)]
    return [starts.start(FLOWS[FRONT_DOOR], rest, at, pump, named=False)]
