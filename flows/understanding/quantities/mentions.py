"""Stage 5: which unit and labels belong to which number.

A label may stand before or after its number ("lift 300", "300 lift"), so the words between two
numbers can be split in several ways. One pass along the text finds the split that makes the most
sense of every number; where two splits are equally good, the numbers they differ on are unsure.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from msgspec.structs import replace

from flows.state import Quantity
from flows.understanding.quantities.lexicon import Word
from flows.understanding.quantities.measuring import Fit
from flows.understanding.quantities.numbers import Item, Number
from flows.understanding.quantities.tokens import MARK, WORD

CONFLICT = "conflict"  # the unit of a number that has two
ELSEWHERE = frozenset({"elsewhere"})  # the label of a number about something else
_MOST_TAGS_PER_GAP = 6
_ACROSS = 2.7  # points against a word that stands in another clause than its number
_BREAKS = frozenset(",.;!?\n|()[]/-")
_FIT_SCORE = {
    Fit.WRONG_UNIT: -9,
    Fit.IMPOSSIBLE: -2,
    Fit.UNUSUAL: 0.5,
    Fit.UNCLEAR: 2,
    Fit.USUAL: 2,
}


@dataclass(slots=True)
class Mention:
    """A quantity with the fields that the words around it name or hint at."""

    quantity: Quantity
    labels: frozenset[str] | None = None  # empty when its labels contradict each other
    each_label: list[frozenset[str]] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    may_be_preposition: bool = False  # its unit is the word "in"
    in_mid_sentence: bool = False  # and another word follows it
    unit_first: bool = False  # "acres 140" names its field as a label does
    start: int = 0
    end: int = 0
    written: str = ""  # its digits, when it is nothing but digits
    gap: list[Word] = field(default_factory=list)  # the words since the number before
    gap_after: list[Word] = field(default_factory=list)
    is_denied: bool = False
    is_hedged: bool = False  # by words that often make a number something other than the answer
    plain: "Mention | None" = None  # without the words that only stand near it
    passed_over: str = ""  # in a plain mention, the fields that those words named
    is_compared: bool = False  # with the next number, as in "8 vs 10 inch"
    is_doubtful: bool = False  # by its own words, before any field was tried
    is_listed: bool = False  # bare, and known by its size and its place among other figures
    stands_alone: bool = True  # no word in its clause says what it is, or is not
    scope: str = ""

    @property
    def is_bare(self) -> bool:
        return not self.quantity.unit and self.labels is None


class _Tag(NamedTuple):
    word: Word
    unit: str
    breaks_before: int  # since the number before it
    leans: int  # -1 after "of", 1 before "is"
    first: bool  # straight after the number
    followed: bool  # by another word of its clause


@dataclass(slots=True)
class Gap:
    """The words between two numbers."""

    words: list[Word] = field(default_factory=list)
    tags: list[_Tag] = field(default_factory=list)
    breaks: int = 0


def is_break(word: Word) -> bool:
    if word.kind == MARK:
        return word.text in _BREAKS
    return word.is_a("break") or word.is_a("and")


def split_at_numbers(items: list[Item]) -> tuple[list[Number], list[Gap]]:
    """The numbers, and the gaps before, between and after them."""
    numbers: list[Number] = []
    gaps = [Gap()]
    for item in items:
        if isinstance(item, Number):
            before = (each for each in gaps[-1].words[::-1] if not each.is_a("about"))
            item.leads = tuple(word.sense.leads) if (word := next(before, None)) else ()
            numbers.append(item)
            gaps.append(Gap())
        else:
            gaps[-1].words.append(item)
    for at, gap in enumerate(gaps):
        is_named = bool(at) and any(word.is_a("determiner") for word in gaps[at - 1].words[-1:])
        _find_tags(gap, numbers[at - 1] if at else None, at == len(numbers), is_named)
    return numbers, gaps


def attach(
    text: str,
    numbers: list[Number],
    gaps: list[Gap],
    best_fit: Callable[[Mention], Fit],
    fitted: Callable[[Mention], set[str]],
) -> list[Mention]:
    """One mention for each number.

    `best_fit` says how well any field would take one, and `fitted` which fields take it so well.
    """
    if not any(gap.tags for gap in gaps):
        return [_mention(text, number, (), ()) for number in numbers]
    scored: dict[tuple[int, int, int], tuple[float, Mention]] = {}

    def score(at: int, prefix_from: int, suffix_to: int) -> tuple[float, Mention]:
        if (at, prefix_from, suffix_to) not in scored:
            prefix, suffix = gaps[at].tags[prefix_from:], gaps[at + 1].tags[:suffix_to]
            mention = _mention(text, numbers[at], tuple(prefix), tuple(suffix))
            points = _points(mention, prefix, suffix, gaps[at].breaks, best_fit)
            scored[at, prefix_from, suffix_to] = points, mention
        return scored[at, prefix_from, suffix_to]

    def best_path(lean: int) -> list[Mention]:
        paths: dict[int, tuple[float, list[Mention]]] = {
            start: (0, []) for _end, start in _splits(gaps[0], has_left=False, has_right=True)
        }
        for at in range(len(numbers)):
            grown: dict[int, tuple[float, list[Mention]]] = {}
            for end, start in _splits(gaps[at + 1], True, has_right=at + 1 < len(numbers)):
                for prefix_from, (total, path) in paths.items():
                    points, mention = score(at, prefix_from, end)
                    points += total + lean * 1e-3 * (end + start)
                    if start not in grown or points > grown[start][0]:
                        grown[start] = points, [*path, mention]
            paths = grown
        return max(paths.values(), key=lambda path: path[0])[1]

    mentions = best_path(lean=1)
    if len(numbers) == 1:
        mentions[0].plain = _plain(text, numbers[0], gaps[1], mentions[0])
    if len(numbers) > 1:
        for mention, rival in zip(mentions, best_path(lean=-1), strict=True):
            is_same_unit = mention.quantity.unit == rival.quantity.unit
            if is_same_unit and (
                mention.labels == rival.labels
                or (mention.quantity.unit and len(numbers) > 2 and fitted(mention) == fitted(rival))
            ):
                continue
            mention.quantity.unsure = True
    return mentions


def _plain(text: str, number: Number, after: Gap, whole: Mention) -> Mention | None:
    """The number with its own unit alone, where other words have given it more."""
    own = tuple(tag for tag in after.tags[:1] if tag.first and tag.unit)
    plain = _mention(
        text,
        number,
        (),
        () if number.quantity.unit == "usd" and own and "/" not in own[0].unit else own,
    )
    if (
        plain.may_be_preposition
        and plain.in_mid_sentence
        and whole.quantity.unit == "in"
        and not whole.labels
    ):
        plain.quantity.unit, plain.may_be_preposition = (
            number.quantity.unit,
            False,
        )  # "2.85 in bulk"
    plain.passed_over = " ".join(sorted(whole.labels or whole.hints)) or whole.quantity.unit
    is_same = (whole.labels, whole.hints, whole.quantity.unit) == (None, [], plain.quantity.unit)
    return None if is_same else plain


def _find_tags(gap: Gap, number_before: Number | None, is_last: bool, is_named: bool) -> None:
    for at, word in enumerate(gap.words):
        sense = word.sense
        first = at == 0 and number_before is not None
        unit = sense.unit if first or not sense.unit_needs_number else ""
        if word.text == "a" and first and number_before and word.start == number_before.end:
            unit = "acre"
        described = at + 1 < len(gap.words) and gap.words[at + 1].kind == WORD
        if unit == "in" and first and is_named and described and word.text != "inches":
            unit = "pipe_in"  # "the 8 inch meter" is a size, not a depth
        is_far = (number_before is None or at > 3) and len(gap.words) - at > 4 and not is_last
        if is_far and "/" not in unit:
            unit = ""  # as in "the extension gal said to text"
        if word.text in "*×" and (len(gap.words) > 1 or is_last):
            unit = ""  # "840*" marks a correction
        if word.text == "in" and number_before and number_before.quantity.unit:
            unit = ""
        is_denied = is_last and any(w.is_a("without") for w in gap.words[max(0, at - 2) : at])
        if is_denied and (sense.labels or (unit and not first)) and number_before:
            continue  # "2900 with no standby", "13600 dollars not gallons"
        if unit or sense.labels or sense.hints or word.is_a("elsewhere"):
            leans = _leaning(gap.words, at)
            followed = at + 1 < len(gap.words) and not is_break(gap.words[at + 1])
            gap.tags.append(_Tag(word, unit, gap.breaks, leans, first, followed))
        elif is_break(word):
            gap.breaks += 1
    if len(gap.tags) > _MOST_TAGS_PER_GAP:
        half = _MOST_TAGS_PER_GAP // 2
        del gap.tags[half:-half]


def _leaning(words: list[Word], at: int) -> int:
    if at + 1 < len(words) and (words[at + 1].is_a("is") or words[at + 1].is_a("about")):
        return 1
    return -1 if at and words[at - 1].is_a("of") else 0


def _splits(gap: Gap, has_left: bool, has_right: bool) -> list[tuple[int, int]]:
    """Each (end, start): tags before `end` go left, those from `start` go right.

    A tag in a clause with a number must go to one side; only the others may be left out.
    """
    count = len(gap.tags)
    loose = [
        (
            not (has_left and tag.breaks_before == 0)
            and not (has_right and tag.breaks_before == gap.breaks)
        )
        or (tag.word.is_a("of each") and bool(at) and not tag.unit)  # "130 acres each"
        for at, tag in enumerate(gap.tags)
    ]
    stop = next((word.start for word in gap.words if word.text in (".", "!")), None)
    # What opens the next sentence is said of the next number.
    left = sum(tag.word.start < stop for tag in gap.tags) if stop and has_right else count
    return [
        (end, start)
        for end in (range(left + 1) if has_left else (0,))
        for start in (range(end, count + 1) if has_right else (count,))
        if all(loose[end:start])
    ]


def _mention(
    text: str, number: Number, prefix: tuple[_Tag, ...], suffix: tuple[_Tag, ...]
) -> Mention:
    mention = Mention(
        replace(number.quantity), start=number.start, end=number.end, written=number.written
    )
    quantity = mention.quantity
    mention.hints += number.leads
    units = [quantity.unit] if quantity.unit else []
    for tag in (*suffix, *prefix):
        sense = tag.word.sense
        is_prefix = tag.word.start < number.start
        if tag.unit and not (is_prefix and sense.unit_needs_number):
            units.append(tag.unit)
            mention.unit_first |= is_prefix
            if tag.word.text == "in":
                mention.may_be_preposition, mention.in_mid_sentence = True, tag.followed
        elif sense.labels or tag.word.is_a("elsewhere"):
            named = frozenset(sense.labels) or ELSEWHERE
            mention.labels = named if mention.labels is None else mention.labels & named
            mention.each_label.append(named)
            mention.hints += sense.hints
        else:
            mention.hints += sense.hints
            continue
        mention.start, mention.end = (
            min(mention.start, tag.word.start),
            max(mention.end, tag.word.end),
        )
    is_a_preposition = mention.may_be_preposition and "in" in units and len(set(units)) > 1
    if is_a_preposition and not units[-1].startswith("/"):
        units.remove("in")  # "90 in meters", "130 in acres"
        mention.may_be_preposition = False
    quantity.unit = _one_unit(units)
    if quantity.flaw:  # quote all of "12O", not its digits alone
        mention.start -= len(
            re.split(r"[\s,;]", text[max(0, mention.start - 12) : mention.start])[-1]
        )
        mention.end += len(re.split(r"[\s,;]", text[mention.end : mention.end + 12])[0])
    quantity.words = text[mention.start : mention.end][:80]
    return mention


def _one_unit(units: list[str]) -> str:
    """Merge "$", "gal" and "a year" into usd/gal."""
    tops = list(dict.fromkeys(top for unit in units if (top := unit.partition("/")[0])))
    bottoms = [part for unit in units for part in unit.split("/")[1:] if part != "yr"]
    if tops[:2] == ["usd", "cent"]:  # "$.08 cents"
        del tops[1]
    if len(tops) == 2 and tops[0] in ("usd", "cent") and not bottoms:
        bottoms = [tops.pop()]  # "$3 gal"
    if len(tops) > 1:
        return CONFLICT
    return "/".join(["".join(tops), *dict.fromkeys(bottoms)])


def _points(
    mention: Mention,
    prefix: list[_Tag],
    suffix: list[_Tag],
    breaks_before_number: int,
    best_fit: Callable[[Mention], Fit],
) -> float:
    points = (0.6 if mention.is_bare else 0.5) * bool(mention.hints)
    points += sum(0.6 * (tag.leans == 1) - _ACROSS * (tag.breaks_before < breaks_before_number)
                  for tag in prefix)  # fmt: skip
    points += sum(0.6 * (tag.leans == -1) - _ACROSS * (tag.breaks_before > 0) for tag in suffix)
    # The unit in "20 inches not 18" stands too far from the 18 to be its.
    points -= 4 * sum(
        bool(tag.unit) and tag.first and tag.followed and tag.leans < 1 for tag in prefix
    )
    for tag in suffix:
        if tag.unit and (tag.first or tag.unit.startswith("/")):
            points += 5 if tag.word.sense.unit_needs_number or tag.unit[0] == "/" else 0.7
    if mention.is_bare:
        return points
    if len(mention.labels or ()) > 1:  # "stands at 305 feet pumping" needs its last word
        points += 0.3 * any(tag.word.sense.hints and not tag.breaks_before for tag in suffix)
    points += 3 * bool(mention.quantity.unit) + 3 * (mention.labels is not None)
    # A second label is worth reaching for too: "160 to water, with the pump off".
    points += 2.5 * max(0, sum(bool(tag.word.sense.labels) for tag in (*prefix, *suffix)) - 1)
    if mention.quantity.flaw:
        return points
    return points + _FIT_SCORE[best_fit(mention)]
