"""Stage 2: tokens to words with a meaning, from the tables of every installed language."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache

from flows.definition import Field, Flow
from flows.text import ENGLISH
from flows.understanding.quantities.tokens import DIGITS, WORD, Token, tokenize
from flows.words import by_rising_priority, entries, word_lists

Phrase = tuple[str, ...]
_ONLY_FOR_ANSWERS = frozenset(
    {
        "filler",
        "subject",
        "caution",
        "hearsay",
        "bound",
        "away",
        "of",
        "is",
        "past",
        "everyday",
        "small talk",
        "part",
        "terse",
    }
)
_SHORTEST_TYPO, _LONGEST_TYPO = 5, 16


@dataclass(slots=True)
class Sense:
    """All that a phrase can mean."""

    unit: str = ""
    unit_needs_number: bool = False
    number: float | None = None
    markers: set[str] = field(default_factory=set)
    labels: set[str] = field(default_factory=set)
    hints: set[str] = field(default_factory=set)
    leads: set[str] = field(default_factory=set)  # hints, but only right before the number
    choices: list[tuple[str, int, bool]] = field(default_factory=list)  # field, index, is a hint


UNKNOWN = Sense()


@dataclass(slots=True)
class Word:
    text: str
    kind: str
    start: int
    end: int
    sense: Sense
    is_mended: bool = False  # of a typo

    def is_a(self, marker: str) -> bool:
        return marker in self.sense.markers


class Lexicon:
    """The phrases that one flow understands."""

    def __init__(self, senses: dict[Phrase, Sense], foreign: Container[Phrase] = ()) -> None:
        """No typo is mended into a `foreign` phrase, one of a language that is not the farmer's."""
        self._senses = senses
        self._longest: dict[str, int] = {}
        self._spelled = {word for phrase in senses for word in phrase}
        self._near: dict[str, set[str]] = defaultdict(set)
        for phrase, sense in senses.items():
            self._longest[phrase[0]] = max(len(phrase), self._longest.get(phrase[0], 0))
            # A short everyday word has many real neighbors: "saying" is no slip for "saving".
            is_common = "everyday" in sense.markers and not (sense.unit or sense.choices)
            if (sense.unit or sense.labels or sense.choices) and phrase not in foreign:
                for word in phrase:
                    if word.isalpha() and len(word) >= _SHORTEST_TYPO + 2 * is_common:
                        for variant in _without_a_letter(word):
                            self._near[variant].add(word)

    def words(self, text: str, tokens: list[Token]) -> list[Word]:
        """The longest known phrase at each place."""
        spelled = [self._respell(t.text) if t.kind == WORD else t.text for t in tokens]
        for at, token in enumerate(tokens):
            # "Mines" is no slip for "miles" unless it stands where a unit would.
            if spelled[at] != token.text and self._senses.get((spelled[at],), UNKNOWN).unit:
                near = (*tokens[max(0, at - 2) : at], *tokens[at + 1 : at + 2])
                if not any(t.kind == DIGITS or self._is_number_word(t.text) for t in near):
                    spelled[at] = token.text
        words, at = [], 0
        while at < len(tokens):
            sense, length = UNKNOWN, 1
            for size in range(min(self._longest.get(spelled[at], 0), len(tokens) - at), 0, -1):
                found = self._senses.get(tuple(spelled[at : at + size]))
                if found and size > 1 and self._has_lost_a_comma(tokens[at : at + size + 2], size):
                    continue
                if (
                    found
                    and size > 1
                    and self._splits_a_number(tokens[at + size - 1 : at + size + 1], found)
                ):
                    continue
                if found and not _splits_a_name(text, tokens[at : at + size + 1], size):
                    sense, length = found, size
                    break
            first, last = tokens[at], tokens[at + length - 1]
            kind = first.kind if length == 1 else WORD
            phrase = " ".join(spelled[at : at + length])
            words.append(
                Word(phrase, kind, first.start, last.end, sense, spelled[at] != first.text)
            )
            at += length
        return words

    def _has_lost_a_comma(self, tokens: list[Token], size: int) -> bool:
        """ "No pressure is 40" does not say that there is no pressure."""
        if tokens[0].text != "no" or len(tokens) < size + 2 or tokens[-1].kind != DIGITS:
            return False
        return "is" in self._senses.get((tokens[size].text,), UNKNOWN).markers

    def _splits_a_number(self, tokens: list[Token], sense: Sense) -> bool:
        """The "por mil" of "por mil ochocientos" is no unit."""
        return (
            bool(sense.unit)
            and len(tokens) == 2
            and all(self._is_number_word(t.text) for t in tokens)
        )

    def _is_number_word(self, word: str) -> bool:
        sense = self._senses.get((word,), UNKNOWN)
        return sense.number is not None or bool(sense.markers & {"hundred", "thousand", "million"})

    def _respell(self, word: str) -> str:
        """The unit, label or choice that is one slip of the thumb away, if only one is."""
        if word in self._spelled or not _SHORTEST_TYPO <= len(word) <= _LONGEST_TYPO:
            return word
        near = {
            known
            for variant in _without_a_letter(word)
            for known in self._near.get(variant, ())
            if known[0] == word[0]
        }
        return min(near) if len({self._gist(known) for known in near}) == 1 else word

    def _gist(self, word: str) -> object:
        sense = self._senses.get((word,), UNKNOWN)
        return sense.unit or tuple(sense.choices) or word.removesuffix("s")


def _splits_a_name(text: str, tokens: list[Token], size: int) -> bool:
    """Whether a phrase would take "in" or a digit away from what follows it.

    "195 ac-in" is a volume but "130 ac in corn" is not, and "90 m 3 bar" holds no cubic meters.
    """
    if size == 1:
        return False
    before, last = tokens[size - 2], tokens[size - 1]
    if text[before.end : last.start] in ("", "-"):
        return False
    if last.text == "in" and before.text in ("ac", "acre"):
        return len(tokens) > size and tokens[size].text not in ",.;\n"
    return last.text == "3" and before.text == "m"


@cache
def lexicon(flow: Flow, language: str) -> Lexicon:
    senses: dict[Phrase, Sense] = {}
    foreign: set[Phrase] = set()
    for each in by_rising_priority(language):
        own = _senses(flow.fields, each)
        senses |= own
        foreign = foreign - own.keys() if each in (language, ENGLISH) else foreign | own.keys()
    return Lexicon(senses, foreign)


def cue_lexicon(choices_of: Field, section: str, language: str) -> Lexicon:
    """Numbers, units and one field's choices, with a section's meanings as further markers."""
    senses: dict[Phrase, Sense] = {}
    for each in by_rising_priority(language):
        # A longer phrase of the reader's, such as "the end gun", would hide the cue within it.
        own = {
            phrase: sense
            for phrase, sense in _senses({choices_of.key: choices_of}, each).items()
            if len(phrase) == 1
            or sense.choices
            or not (sense.markers and sense.markers <= _ONLY_FOR_ANSWERS)
        }
        for meaning, words in word_lists(each)[section].items():
            for phrase, _mark in phrases(words):
                own.setdefault(phrase, Sense()).markers |= {meaning, section}
        senses |= own
    return Lexicon(senses)


@cache
def phrases(words: str) -> tuple[tuple[Phrase, str], ...]:
    """Each phrase of a word list as tokens, with its mark."""
    # Part by part, since a lone quote mark is a unit here and not the start of a quotation.
    return tuple(
        (tuple(token.text for part in entry.split() for token in tokenize(part)), mark)
        for entry, mark in entries(words)
    )


def _senses(fields: Mapping[str, Field], language: str) -> dict[Phrase, Sense]:
    table = word_lists(language)
    senses: dict[Phrase, Sense] = defaultdict(Sense)
    taken = {unit for each in fields.values() if each.scale for unit in each.scale.units}
    for name, words in table["units"].items():
        for phrase, mark in phrases(words):
            # "100 F" is feet, except in a flow that takes a temperature.
            if not senses[phrase].unit or name in taken:
                senses[phrase].unit, senses[phrase].unit_needs_number = name, mark == "^"
    for value, words in table["numbers"].items():
        for phrase, _mark in phrases(words):
            senses[phrase].number = float(value)
    for marker, words in table["markers"].items():
        for phrase, _mark in phrases(words):
            senses[phrase].markers.add(marker)
    for key, each in fields.items():
        for phrase, mark in phrases(table["labels"].get(each.listed_as, "")):
            sense = senses[phrase]
            {"": sense.labels, "?": sense.hints, "^": sense.leads}[mark].add(key)
        for index, choice in enumerate(each.choices):
            words = choice.names or table["choices"].get(f"{each.listed_as} {choice.value}", "")
            for phrase, mark in phrases(words):
                senses[phrase].choices.append((key, index, bool(mark)))
    return dict(senses)


def _without_a_letter(word: str) -> Iterator[str]:
    yield word
    for at in range(len(word)):
        yield word[:at] + word[at + 1 :]
