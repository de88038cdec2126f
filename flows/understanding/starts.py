"""Texts that open a flow. Leaving one can cost a farmer his answers, so the text must show it."""

from flows.advice.matching import FLOW_PREFIX
from flows.calculators import FLOWS, FRONT_DOOR
from flows.calculators.repair import EXCESS
from flows.definition import Flow, Values
from flows.moves import Heard, Move, Start
from flows.record import borrowing
from flows.record.runs import next_question
from flows.state import Answer, Pump, Run
from flows.understanding import designating, volunteered
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.quantities.findings import Reading
from flows.understanding.quantities.tokens import unpunctuated
from flows.understanding.situation import Situation


def by_name(text: str, at: Situation, pump: Pump | None = None) -> list[Move]:
    """A calculator's name, alone or with its numbers."""
    tokens = unpunctuated(text)
    found = phrasebook("flows", at.language).opening(tuple(token.text for token in tokens))
    if found is None:
        return []
    flow, last = FLOWS[found.meaning], tokens[found.size - 1]
    name, rest = text[: last.end], text[last.end :].strip()
    if words_in(rest) and not pump and not _is_meant(text, name, rest, flow, at):
        return []
    move = start(flow, rest, at, pump)
    move.is_explicit = True
    return [move]


def by_phrase(text: str, at: Situation) -> str:
    """The flow that one of its listed phrases asks for, in a text that is on our subject."""
    found = phrasebook("asks", at.language).within(words_in(text))
    if not found:
        return ""
    tokens, first = unpunctuated(text), found[0]
    rest = f"{text[: tokens[first.at].start]} {text[tokens[first.at + first.size - 1].end :]}"
    reading = at.read_as(rest, FLOWS[first.meaning])
    return first.meaning if reading.foreign <= reading.subject + (first.size > 2) else ""


def start(
    flow: Flow, opening: str, at: Situation, pump: Pump | None = None, named: bool = True
) -> Start:
    """The start of a flow, with the numbers that came along."""
    heard = Heard()
    if opening:
        told = volunteered.find(opening, at, flow, Values({}))
        heard = _opening(flow, told.rest, at, pump, named, addressed=named or told.is_any)
        if not (named or heard.keys):
            heard.problems = []  # a first "hi there 2u" is not a mistake
        told.add_to(heard)
        if flow.follows and at.record.rating:
            _drop_a_stray_saving(heard, opening, flow, at)
    called = designating.place_in(opening, at.language) if flow.rates_pump else ""
    return Start(flow.name, heard, pump.name if pump else "", named, bool(pump), called=called)


def _drop_a_stray_saving(heard: Heard, text: str, flow: Flow, at: Situation) -> None:
    """We know the saving, so in a sentence only a number that is called one replaces it."""
    reading = at.read_as(text, flow)
    if not (reading.is_terse or EXCESS.key in reading.topics):
        heard.answers.pop(EXCESS.key, None)
        heard.doubts = [doubt for doubt in heard.doubts if doubt.key != EXCESS.key]


def switch_to(fuel: Answer, at: Situation) -> Start:
    """Another fuel is SWITCH's question. He has the present one already."""
    present = at.record.expanded["fuel"]
    told = {"fuel": present, "other_fuel": fuel, f"investment_{present.value}": Answer(0, "0")}
    return Start("switch", Heard(told))


def afresh(text: str, at: Situation) -> Start:
    return start(FLOWS[FRONT_DOOR], text, at, named=False)


def _opening(
    flow: Flow, text: str, at: Situation, pump: Pump | None, named: bool, addressed: bool
) -> Reading:
    offered = {}
    if pump or flow.pairs:
        offered = borrowing.origin(
            at.state, flow, pump, at.settings, named=named, has_numbers=True
        ).offered
    fuel = offered.get("fuel") if pump and flow.rates_pump else None
    nothing = Values({"fuel": fuel} if fuel else {})
    asked = next_question(Run(flow.name), nothing) if named else None
    if asked and not asked.field.scale and text.strip().isdigit():
        asked = None  # no list of choices has been shown yet
    reading = at.read_as(text, flow, asked, nothing, addressed)
    first_of_pair = {first: offered[first] for first, _second in flow.pairs if first in offered}
    halves = {key for pair in flow.pairs if set(pair) <= reading.keys for key in pair}
    lone = (reading.keys & first_of_pair.keys()) - halves
    if lone and not any(
        key in flow.fields and key not in lone for key in reading.keys & offered.keys()
    ):
        # "Should I go electric?" names the new fuel, since the old one is known.
        return at.read_as(text, flow, None, Values(first_of_pair), addressed)
    return reading


def _is_meant(text: str, name: str, rest: str, flow: Flow, at: Situation) -> bool:
    """Whether the first word names the flow, and is not part of "cost $3" or "check with Dad"."""
    # Capitals mark a command, unless the whole text is in them.
    is_marked = name.isupper() and not rest.isupper()
    theirs = _opening(flow, rest, at, None, named=True, addressed=is_marked)
    ours, asked = at.read(text), at.asked
    if not flow.follows and ours.keys and not ours.problems:
        word = at.read(name)
        answers_it = asked is not None and ours.keys <= asked.keys
        # "HOURS 1200" is a number with its unit, however it is written.
        is_its_unit = word.is_a_unit and len(ours.answers) >= len(theirs.answers)
        is_as_good = len(ours.answers) >= len(theirs.answers) and at.run is not None
        is_a_sentence = len(words_in(rest)) > 2 and len(ours.keys) == 1 and bool(at.run)
        is_labelled = bool(word.topics) and (
            len(ours.keys) == 1 or (asked is not None and asked.key in ours.answers)
        )
        if is_its_unit or (is_a_sentence and (answers_it or not is_marked) and is_as_good):
            return False
        if not is_marked and at.run and (is_labelled or (answers_it and len(ours.keys) == 1)):
            return False
    if is_marked:
        return True
    if at.is_elsewhere(text):
        return False
    if len(ours.answers) > len(theirs.answers) + 1 and not flow.follows:
        return False  # a whole check that opens with "meter read"
    if at.run and ours.answers and not (flow.follows or theirs.is_terse or ours.problems):
        return at.match(text).names[:1] == (FLOW_PREFIX + flow.name,)  # "meter shows 2,145 mcf"
    if flow.follows and (theirs.problems or theirs.set_aside) and not theirs.is_terse:
        return False  # "repair 8500 but the utility gives back 2000" is read as a quote
    if (
        not (theirs.is_terse and theirs.has_numbers)
        and (asked_for := at.match(text)).verdict == "sure"
    ):
        return asked_for.names[0] == FLOW_PREFIX + flow.name or bool(
            flow.follows and theirs.keys
        )  # "vfd any good?"
    is_its_numbers = bool(theirs.keys) and (not theirs.set_aside or len(theirs.keys) > 1)
    return is_its_numbers or (theirs.is_terse and (flow.follows or not theirs.has_numbers))
