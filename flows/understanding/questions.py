"""Texts that ask: for a topic, for a calculator in plain words, or for help with a question."""

import re

from flows.advice.matching import FLOW_PREFIX, Match
from flows.advice.wording import REPLIES
from flows.calculators import FLOWS, FRONT_DOOR
from flows.definition import Flow
from flows.moves import Ask, Explain, Move, Start
from flows.state import Pump
from flows.understanding import starts
from flows.understanding.expecting import EXPLAINED_BY
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.quantities.tokens import DIGITS, unpunctuated
from flows.understanding.situation import Situation

_WHAT_TO_DO = "what_to_do"
_OF_NOT_KNOWING = frozenset({"guess", "lift_for_fuel", "needs", "flow:airline"}).union(
    *EXPLAINED_BY.values()
)
_END = re.compile(r"[?!\n]+|\.(?!\d)")
_CLAUSE = re.compile(r"(?:[^.?!,;\n]|[.,](?=\d))+[.?!,;\n]*")


def split(text: str, at: Situation) -> tuple[str, str]:
    """What a text tells, and what it asks. A lone "130?" is a guess, and asks nothing."""
    for clause in _CLAUSE.finditer(text):
        follows_a_comma = text[: clause.start()].rstrip().endswith(",")
        if (offset := _question_in(clause[0], follows_a_comma, at.language)) is not None:
            start = clause.start() + offset
            stop = _END.search(text, start)
            end = stop.end() if stop else len(text)
            return f"{text[:start]} {text[end:]}".strip(" ,¿"), text[start:end].strip()
    return text, ""


def _question_in(clause: str, follows_a_comma: bool, language: str) -> int | None:
    """Where in the clause a question begins."""
    tokens = unpunctuated(clause)
    words = tuple(token.text for token in tokens)
    is_marked = "?" in clause or "¿" in clause
    lead_in = phrasebook("lead ins", language).opening(words)
    first = lead_in.size if lead_in else 0
    begins = []
    for found in phrasebook("questions", language).within(words):
        # "Was 900, does 725 now" has only lost its subject.
        tells = any(token.kind == DIGITS for token in tokens[found.at + found.size :][:2])
        is_opening = found.meaning == "opening" and not (tells and follows_a_comma)
        if found.meaning == "anywhere" or (found.at in (0, first) and (is_marked or is_opening)):
            begins.append(found.at)
    if begins:
        return tokens[min(begins)].start if min(begins) > first else 0
    has_number = any(token.kind == DIGITS for token in tokens)
    return 0 if "?" in clause and not has_number and len(words) > 1 else None


def help_wanted(text: str, at: Situation) -> list[Move]:
    """ "What's lift", "no idea", "the gauge is broke": about a field, and nothing else."""
    tokens = unpunctuated(text)
    found = phrasebook("help", at.language).within(tuple(token.text for token in tokens))
    if not found or at.run is None:
        return []
    rest = text
    for each in found:
        start, end = tokens[each.at].start, tokens[each.at + each.size - 1].end
        rest = rest[:start] + " " * (end - start) + rest[end:]
    reading, named = at.read_as(rest, at.flow, None, at.values), at.read_as(text, at.flow)
    keys = [key for key in named.topics if at.flow.question_for(key)]
    if reading.has_numbers or at.read(text).answers.keys() - {"fuel"}:
        return []
    if "cannot say" in {each.meaning for each in found}:
        is_a_reply = at.asked is not None and reading.foreign <= 3
        is_a_reply &= not split(text, at)[1] or (len(found) > 1 and not reading.subject)
        verdict, names = at.match(text) if is_a_reply and len(words_in(rest)) > 3 else Match("none")
        is_else = verdict == "sure" and names[0] not in _OF_NOT_KNOWING
        return [Explain(cannot_say=True)] if is_a_reply and not is_else else []
    is_open = at.asked is not None and (not keys or not at.asked.keys.isdisjoint(keys))
    if not reading.is_terse or reading.subject > len(keys) + is_open or at.has_result:
        return []
    verdict, names = at.match(text) if words_in(rest) else Match("none")
    question = at.flow.question_for(keys[0]) if keys else at.asked
    if (
        verdict == "sure"
        and names[0] not in EXPLAINED_BY.get(question.name if question else "", ())[:1]
    ):
        return []
    return [Explain("" if is_open or not keys else keys[0])] if keys or is_open else []


def find(text: str, question: str, at: Situation, pump: Pump | None = None) -> Ask | Start | None:
    """`question` is the part of the text that asks, if any does."""
    verdict, names = at.match(text)
    if (
        question
        and question != text
        and verdict in ("none", "unsure")
        and not at.is_elsewhere(text)
    ):
        alone = at.match(question)
        settles_it = alone.verdict == "sure" and alone.names[0] in names
        verdict, names = alone if settles_it or verdict == "none" else (verdict, names)
    flow = starts.by_phrase(text, at) if verdict in ("none", "unsure") else ""
    if flow and (verdict == "none" or names[0].startswith(FLOW_PREFIX)):
        verdict, names = "sure", (FLOW_PREFIX + flow,)
    if verdict == "none" or not set(names).isdisjoint(REPLIES):
        return None
    flows = [
        FLOWS[name.removeprefix(FLOW_PREFIX)] for name in names if name.startswith(FLOW_PREFIX)
    ]
    if at.run is None and names[:1] == (FLOW_PREFIX + FRONT_DOOR,):
        verdict = "sure"  # it is what a first text leads to in any case
    if (
        verdict == "sure"
        and flows
        and at.asked
        and at.run
        and not _shows_its_subject(text, flows[0], at)
    ):
        verdict = "unsure"  # leaving a question needs more than a likeness
    if verdict != "sure" or not flows:
        numbers = {flow.name: starts.start(flow, text, at).heard.answers for flow in flows}
        return Ask(names, verdict == "sure", numbers)
    if flows[0].rates_pump and at.has_result and at.record.season and not at.read(text).keys:
        return Ask((_WHAT_TO_DO,))  # he has just had the check that the words ask for
    return starts.start(flows[0], text, at, pump)


def _shows_its_subject(text: str, flow: Flow, at: Situation) -> bool:
    reading = at.read_as(text, flow)
    return bool(reading.subject) or reading.is_terse or not any(map(str.isdigit, text))
