"""A second pump, told by what it shares with the first: "same pressure", "same but 150 ft"."""

from itertools import islice

from flows.advice.wording import ANOTHER
from flows.moves import Heard, Move, Start, Tell
from flows.record import facts
from flows.record.facts import SEASON, Facts
from flows.state import Answer
from flows.understanding import questions, starts
from flows.understanding.phrasebook import phrasebook
from flows.understanding.quantities.lexicon import lexicon
from flows.understanding.quantities.tokens import WORD, tokenize, unpunctuated
from flows.understanding.situation import Situation

# Never the bill, which is what tells two pumps apart.
_SHARED = (*facts.PUMP_KEYS, "depth_in", "price")


def find(text: str, at: Situation) -> list[Move]:
    tokens = unpunctuated(text)
    found = phrasebook("likeness", at.language).within(tuple(token.text for token in tokens))
    meanings = {each.meaning for each in found}
    if meanings.isdisjoint(("same", "all the same")) or questions.split(text, at)[1]:
        return []
    if not (first := _first_pump(at)):
        return []
    after = (tokens[each.at + each.size - 1].end for each in found if each.meaning == "same")
    named = {key for start in islice(after, len(_SHARED)) for key in _named_from(start, text, at)}
    if "all the same" in meanings:
        named = set(_SHARED)
    if at.has_result:
        is_another = "another" in meanings or ANOTHER in at.match(text).names
        if not (named and is_another):
            return []
        move: Tell | Start = starts.afresh(text, at)
    else:
        reading = at.read(text)
        if not named and at.asked and not (reading.has_numbers or reading.foreign):
            named = {at.asked.key}
        move = Tell(reading)
    return [move] if _lend(first, named, move.heard, at) else []


def _first_pump(at: Situation) -> Facts:
    if at.has_result:
        return at.record.expanded if at.record.season else {}
    before = at.state.before if at.flow is SEASON and at.run and not at.run.doubts else None
    return facts.expanded(facts.current(before)[0]) if before else {}


def _named_from(start: int, text: str, at: Situation) -> set[str]:
    """The fields that the words from there on name, up to the first word of another kind."""
    named: set[str] = set()
    for word in lexicon(SEASON, at.language).words(text[start:], tokenize(text[start:])):
        meanings = phrasebook("likeness", at.language).meanings(tuple(word.text.split()))
        keys = {key for key in _SHARED if key in meanings}
        keys |= {"fuel"} if any(key == "fuel" for key, _at, _hint in word.sense.choices) else set()
        if not keys and word.kind == WORD and not word.is_a("and"):
            break
        if not keys and word.kind != WORD and word.text != ",":
            break
        named |= keys
    return named | ({"fuel"} if "price" in named else set())


def _lend(first: Facts, named: set[str], heard: Heard, at: Situation) -> bool:
    told = heard.keys | (set() if at.has_result else at.values.known)
    lent = {key: first[key] for key in _SHARED if key in named and key in first.keys() - told}
    fuel = heard.answers.get("fuel") or (None if at.has_result else at.values.answers.get("fuel"))
    if fuel and "fuel" in first and fuel.value != first["fuel"].value:
        lent.pop("price", None)
    for key, each in lent.items():
        words = each.words or key
        heard.answers[key] = Answer(
            each.value, words, each.low, each.high, each.fuel_unit, (), each.unit
        )
    return bool(lent)
