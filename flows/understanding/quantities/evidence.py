"""What speaks for and against each value in a text, as the features that `footing` weighs.

A word is on our subject, or is one that answers are made of, or is small talk, or is foreign. No
list says what is foreign, so a text about anything else shows it without our foreseeing it.
"""

from bisect import bisect, bisect_left
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from math import log2

from flows.understanding.quantities.findings import Context
from flows.understanding.quantities.judging import is_scenery
from flows.understanding.quantities.kinds import (
    SMALL_TALK,
    is_foreign,
    is_small_talk,
    is_subject,
    is_terse,
)
from flows.understanding.quantities.lexicon import Word
from flows.understanding.quantities.measuring import Fit
from flows.understanding.quantities.mentions import Mention
from flows.understanding.quantities.placing import Candidate, Placement
from flows.understanding.quantities.tokens import DIGITS, MARK, WORD

Features = dict[str, float]

_CLAUSE_MARKS = frozenset(",.;!?\n|()")
_CHATTY = frozenset({"person", "terse", "determiner", "past", "when", "time word"})
_MOST_COUNTED = 3
_REACH = 20  # words each side of a value, which keeps the time of reading linear
_STEM = 6  # letters


class Evidence:
    def __init__(self, words: list[Word], context: Context) -> None:
        self.context, self._words = context, words
        self._starts = [word.start for word in words]
        self._foreign = [w.start for at, w in enumerate(words) if self._is_out_of_place(at)]
        self._talk = [word.start for word in words if is_small_talk(word)]
        foreign = set(self._foreign)
        self._subject = [w.start for w in words if is_subject(w) and w.start not in foreign]
        self._breaks = [
            word.start
            for word in words
            if (word.kind == MARK and word.text in _CLAUSE_MARKS)
            or word.sense.markers & {"conjunction", "remark"}
        ]
        self.foreign, self.subject = len(self._foreign), len(self._subject)
        self.is_terse = is_terse(words)
        self._asked = context.asked.keys if context.asked else frozenset()

    @cached_property
    def is_moot(self) -> bool:
        """Whether the text needs no proof: it is known to be for us, or holds only values."""
        if self.context.only_asked or self.context.addressed:
            return True
        longer = [word for word in self._words if len(word.text) > 1]
        is_chatty = any(word.sense.markers & _CHATTY for word in longer)
        is_named = any(map(_is_named, longer)) or any(
            first.kind == DIGITS and second.sense.unit for first, second in pairwise(self._words)
        )
        return (
            is_terse(longer) and not (self._foreign or self._talk) and (is_named or not is_chatty)
        )

    def of_number(self, placement: Placement, placed: list[Placement]) -> Features:
        mention, found = placement
        value, unit = mention.quantity.value, mention.quantity.unit
        own = [each for each in found if each.field.key in self._asked] or found
        key = own[0].field.key if own else "nothing"
        fit = max((each.measure.fit for each in own), default=Fit.WRONG_UNIT)
        size = round(log2(max(value, 0.01)))
        state = self._state(key)
        grade = f"{fit.name} {any(map(is_typical, own))}"
        form = "round" if value % 5 == 0 else "whole" if value % 1 == 0 else "decimal"
        signs = [
            f"fit {state} {grade}",
            f"named {state} {bool(unit)} {mention.labels is not None} {key in mention.hints}",
            f"unit {state} {unit}",
            f"unit of {key} {unit}",
            f"size {size} {mention.is_bare}",
            f"size of {key} {size}",
            f"form {form} {mention.is_bare}",
            f"form of {key} {form}",
            f"guess {mention.quantity.about} {mention.quantity.unsure}",
            f"hedged {mention.is_hedged}",
            f"passed over {bool(mention.passed_over)}",
            f"passed over for {key} {mention.passed_over} {mention.is_bare}",
            f"time {self.is_a_time(mention)}",
            f"terse {state} {self.is_terse}",
        ]
        others = [
            each for each in placed if mention is not each[0] and mention is not each[0].plain
        ]
        return dict.fromkeys(signs, 1.0) | self._around(mention.start, mention.end, key, others)

    def of_choice(self, word: Word, key: str, placed: list[Placement]) -> Features:
        is_hint = all(is_hint for _key, _index, is_hint in word.sense.choices)
        sign = f"choice {self._state(key)} {is_hint} {word.is_a('everyday')}"
        return {sign: 1.0} | self._around(word.start, word.end, key, placed)

    def is_a_time(self, mention: Mention) -> bool:
        """As in "by 6", "May 16" and "since 2019", but not "it holds at 40"."""
        first = bisect_left(self._starts, mention.start)
        before = [word for word in self._words[max(0, first - 3) : first] if not word.is_a("about")]
        if not (before and mention.is_bare):
            return False
        value, last = mention.quantity.value, before[-1]
        if (last.is_a("month") and value in range(32)) or (
            last.is_a("when") and value in range(1900, self.context.this_year + 1)
        ):
            return True
        is_held = len(before) > 1 and before[-2].is_a("holds at") and last.is_a("at")
        return (
            last.is_a("time word") and not (is_held or mention.hints[1:]) and len(self._words) > 2
        )

    def is_counting(self, mention: Mention) -> bool:
        """The word after a number is most often what it counts."""
        return bool(_count(self._foreign, mention.end, mention.end + 2))

    def names_a_plant(self, word: Word) -> bool:
        """As in "my diesel well"."""
        at = bisect_left(self._starts, word.start)
        before, after = self._words[max(0, at - 1) : at], self._words[at + 1 : at + 2]
        return any(w.is_a("own") for w in before) and any(w.is_a("a plant") for w in after)

    def is_telling(self, mention: Mention) -> bool:
        """Whether its own unit or label is on our subject."""
        return bool(_count(self._subject, mention.start, mention.end))

    def _state(self, key: str) -> str:
        if key in self._asked:
            return "asked"
        return "known" if key in self.context.values.known else "new"

    def _around(self, start: int, end: int, key: str, others: list[Placement]) -> Features:
        first, last = bisect_left(self._starts, start), bisect_left(self._starts, end)
        before = self._words[max(0, first - _REACH) : first]
        inside, after = self._words[first:last], self._words[last : last + _REACH]
        state = self._state(key)
        counts = self._counts(start, end) | {
            "company": len(named_fields(others) - {key}),
            "strays": sum(not (found or is_scenery(mention, found)) for mention, found in others),
            "length": (len(before) + len(after) + 2) // 4,
        }
        left = ["^", "^", *map(_stem, before)]
        right = [*map(_stem, after), "$", "$"]
        words, stems = [*before, *after], [*left[2:], *right[:-2]]
        low, high = self._clause(start, end)
        near = [word for word in (*before[-5:], *after[:5]) if low < word.start < high]
        signs = [
            *(f"{name} {state} {min(count, _MOST_COUNTED)}" for name, count in counts.items()),
            f"before {left[-1]}",
            f"before {left[-2]} {left[-1]}",
            f"after {right[0]}",
            f"after {right[0]} {right[1]}",
            f"between {left[-1]} {right[0]}",
            f"own {state} {' '.join(map(_stem, inside))}",
        ]
        return {
            **dict.fromkeys(signs, 0.7),
            **share(0.7, (f"before is {kind}" for word in before[-1:] for kind in _kinds(word))),
            **share(0.7, (f"after is {kind}" for word in after[:1] for kind in _kinds(word))),
            **share(2.0, stems),
            **share(1.4, (f"near {_stem(word)}" for word in near)),
            **share(1.0, (f"near is {kind}" for word in near for kind in _kinds(word))),
            **share(1.0, (f"{stem} at {key}" for stem in stems)),
            **share(1.0, (f"{stem} when {state}" for stem in stems)),
            **share(1.4, (f"{a} {b}" for a, b in pairwise([*left[1:], "@", *right[:-1]]))),
            **share(1.0, (f"has {kind}" for word in words for kind in _kinds(word))),
            **share(1.4, (piece for w in words if w.kind == WORD for piece in letters(w.text))),
        }

    def _clause(self, start: int, end: int) -> tuple[int, int]:
        first, last = bisect(self._breaks, start), bisect(self._breaks, end - 1)
        low = self._breaks[first - 1] if first else -1
        return low, self._breaks[last] if last < len(self._breaks) else 1 << 30

    def _counts(self, start: int, end: int) -> dict[str, int]:
        """Of each kind of word, in the value's clause and outside it."""
        low, high = self._clause(start, end)
        telling, near = _count(self._subject, start, end), _count(self._foreign, low, high)
        return {
            "telling": telling,
            "support": self.subject - telling,
            "foreign near": near,
            "foreign far": self.foreign - near,
            "foreign first": _count(self._foreign, 0, start),
            "talk near": _count(self._talk, low, high),
            "clause after": _count(self._starts, end, high),
        }

    def _is_out_of_place(self, at: int) -> bool:
        """Also a unit with no number, and a mended typo in strange company: "3 bales short"."""
        word, around = self._words[at], self._words[max(0, at - 4) : at + 4]
        if word.kind != WORD or (
            at and around[min(at, 4) - 1].end == word.start and len(word.text) == 1
        ):
            return False  # the O of "12O" is the number's trouble
        if is_foreign(word):
            return True
        if word.is_mended:
            return any(
                is_foreign(each) or (is_small_talk(each) and not each.is_a("make"))
                for each in around
            ) and not any(is_subject(each) for each in around if not each.is_mended)
        sense = word.sense
        if (
            not sense.unit_needs_number
            or sense.markers - SMALL_TALK
            or sense.labels
            or sense.choices
        ):
            return False
        return not any(_may_count(each) for each in self._words[max(0, at - 1) : at + 2])


def named_fields(placed: list[Placement]) -> set[str]:
    """Those that a number fits by its unit or label."""
    return {
        found[0].field.key
        for mention, found in placed
        if found and not mention.is_bare and found[0].measure.fit >= Fit.UNCLEAR
    }


def _is_named(word: Word) -> bool:
    sense = word.sense
    return bool(sense.labels or sense.choices or (sense.unit and not sense.unit_needs_number))


def _stem(word: Word) -> str:
    return (
        "#"
        if word.kind == DIGITS or word.sense.number is not None
        else word.text[: _STEM * (1 + word.text.count(" "))]
    )


def _kinds(word: Word) -> list[str]:
    """These are the same in every language, so one's lessons help another."""
    kinds = {"foreign": is_foreign(word), "ours": is_subject(word), "unit": bool(word.sense.unit)}
    return [*sorted(word.sense.markers), *(kind for kind, is_so in kinds.items() if is_so)]


def letters(word: str) -> list[str]:
    marked = f"<{word[:20]}>"
    return [f"~{marked[at : at + 4]}" for at in range(len(marked) - 3)]


def share(length: float, names: Iterable[str]) -> Features:
    """A vector of that length, so that a long text counts for no more than a short one."""
    distinct = dict.fromkeys(names)
    return dict.fromkeys(distinct, length / len(distinct) ** 0.5) if distinct else {}


def _may_count(word: Word) -> bool:
    markers = word.sense.markers & {"hundred", "thousand", "per", "half", "quarter", "and"}
    return word.kind != WORD or word.sense.number is not None or bool(markers)


def is_typical(candidate: Candidate) -> bool:
    scale, readings = candidate.measure.scale, candidate.measure.readings
    low, high = scale.typical or scale.usual if scale else (0, 0)
    return any(
        low <= float(answer.value) <= high or not answer.value for answer, _shown in readings
    )


def _count(places: list[int], low: int, high: int) -> int:
    return bisect_left(places, high) - bisect_left(places, low)
