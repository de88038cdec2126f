"""Stage 4: signs, dollar marks and ranges join their numbers; names and years drop out."""

from typing import NamedTuple

from flows.state import Quantity
from flows.understanding.quantities.digits import NEGATIVE
from flows.understanding.quantities.lexicon import Sense, Word
from flows.understanding.quantities.numbers import Item, Number
from flows.understanding.quantities.tokens import WORD

FIRST_SEASON = 1990
_ENDS_A_VALUE = ("and", "to", "plus", "per", "at", "of", "break")
_RECENT_YEARS = 12  # anything older is a year only next to the word "season"


def join_spans(items: list[Item]) -> list[Item]:
    """Each pass is linear, and looks only at a number's near neighbors."""
    return _ranges(_rates(_dollar_signs(_quarter_miles(_without_shorthand(items)))))


def word_at(items: list[Item], at: int) -> Word | None:
    item = items[at] if 0 <= at < len(items) else None
    return item if isinstance(item, Word) else None


def marked(items: list[Item], at: int, marker: str) -> bool:
    word = word_at(items, at)
    return word is not None and word.is_a(marker)


def unit_at(items: list[Item], at: int) -> str:
    word = word_at(items, at)
    return word.sense.unit if word else ""


class Year(NamedTuple):
    year: int
    is_season: bool  # said to be the season, and not just mentioned


def drop_names_and_years(items: list[Item], this_year: int) -> tuple[list[Item], Year | None]:
    """Take out the 2 of "well 2" and the 2025 of "in 2025"; the year may name the season."""
    several = sum(isinstance(item, Number) for item in items) > 1
    kept: list[Item] = []
    season = None
    for at, item in enumerate(items):
        if is_pronoun(items, at):
            continue
        is_a_model = marked(items, at - 1, "make") or marked(items, at + 1, "make")
        is_spelled = isinstance(item, Number) and not item.written and item.quantity.value <= 8
        is_a_model |= is_spelled and _is_number(items, at - 1) and marked(items, at - 2, "make")
        if (
            is_a_model
            and isinstance(item, Number)
            and not (item.quantity.unit or unit_at(items, at + 1))
        ):
            continue  # "454 Chevy", "Ford 300 six"
        if not (isinstance(item, Number) and item.written.isdigit() and not item.quantity.unit):
            kept.append(item)
            continue
        after, before = word_at(items, at + 1), word_at(items, at - 1)
        value = item.quantity.value
        has_unit = after is not None and bool(after.sense.unit) and after.text != "pumps"
        if len(item.written) == 4 and FIRST_SEASON <= value <= this_year and not has_unit:
            dated = before is not None and before.is_a("when")
            named = marked(items, at - 1, "season") or marked(items, at + 1, "season")
            labelled = before is not None and bool(before.sense.labels or before.is_a("is"))
            stray = several and not labelled and not unit_at(items, at - 1)
            if named or ((dated or stray) and value > this_year - _RECENT_YEARS):
                if not (before and before.text == "since"):
                    season = Year(int(value), named)
                kept.append(Word(item.written, WORD, item.start, item.end, Sense()))
                continue
        old_year = (
            len(item.written) == 4
            and 1900 < value <= this_year
            and marked(items, at - 1 - marked(items, at - 1, "about"), "when")
        )
        short_year = (
            len(item.written) == 2
            and before is not None
            and before.text == "'"
            and before.end == item.start
            and not _is_number(items, at - 2)
        )
        if (
            several
            and not has_unit
            and marked(items, at - 1, "is aged")
            and value in range(16, 100)
        ):
            continue  # "I am 78"
        if several and not has_unit and (old_year or short_year or marked(items, at - 1, "serial")):
            kept.append(Word(item.written, WORD, item.start, item.end, Sense(markers={"long ago"})))
            continue
        if item.written == "1" and several and marked(items, at + 1, "name"):
            continue  # "1 pivot" is "a pivot"
        if len(item.written) <= 2 and several and marked(items, at - 1, "month") and not has_unit:
            continue  # a day of the month
        signed = before is not None and before.is_a("number sign") and not _is_number(items, at - 2)
        article = word_at(items, at - 2)
        after_the = article is not None and article.text in ("the", "el")
        short_name = several and value < 100 and marked(items, at - 1, "name") and not after_the
        if not has_unit and (short_name or (signed and (several or value < 100))):
            kept.pop()
            if signed and marked(kept, len(kept) - 1, "name"):
                kept.pop()
            continue
        kept.append(item)
    return kept, season


def is_pronoun(items: list[Item], at: int) -> bool:
    """A spoken "one" is a number only with a unit, a label, or nothing else beside it."""
    item, before, after = items[at], word_at(items, at - 1), word_at(items, at + 1)
    if isinstance(item, Number) and not item.written and marked(items, at - 1, "all of"):
        return not unit_at(items, at + 1) and item.quantity.value < 10  # "for all three"
    if not isinstance(item, Number) or item.written or item.quantity != Quantity(1):
        return False
    if marked(items, at + 1, "less") or marked(items, at + 1, "more"):
        return False
    if item.end - item.start > 3 or unit_at(items, at + 1) not in ("", "plants", "thing"):
        return False
    if (
        before
        and (before.sense.labels or before.is_a("name"))
        and not (after and after.kind == WORD)
    ):
        return False
    return any(word and word.kind == WORD and not word.is_a("about") for word in (before, after))


def _is_number(items: list[Item], at: int) -> bool:
    return 0 <= at < len(items) and isinstance(items[at], Number)


def _without_shorthand(items: list[Item]) -> list[Item]:
    """Texters write "close 2 305 ft" and "got it 4 like 2.80"."""
    last = max((at for at, item in enumerate(items) if isinstance(item, Number)), default=0)

    def is_a_word(at: int, item: Item) -> bool:
        before, after = word_at(items, at - 1), word_at(items, at + 1)
        if not (isinstance(item, Number) and item.written in ("2", "4") and at < last and before):
            return False
        if after is None:
            return before.is_a("before to") and item.written == "2"
        counts = (
            after.sense.unit not in ("", "usd") or after.is_a("part") or after.text.endswith("s")
        )
        ends = (after.kind != WORD and after.text != "$") or not after.sense.markers.isdisjoint(
            _ENDS_A_VALUE
        )
        return before.is_a("before to") and not (counts or ends)

    return [item for at, item in enumerate(items) if not is_a_word(at, item)]


def _quarter_miles(items: list[Item]) -> list[Item]:
    """A quarter is land or a coin, except before "mile"."""
    return [
        Number(Quantity(0.25), item.start, item.end)
        if marked(items, at, "before a mile") and unit_at(items, at + 1) == "mile"
        else item
        for at, item in enumerate(items)
    ]


def _dollar_signs(items: list[Item]) -> list[Item]:
    joined: list[Item] = []
    for item in items:
        sign = word_at(joined, len(joined) - 1)
        if isinstance(item, Number) and sign and sign.text == "$":
            trails = _is_number(joined, len(joined) - 2) and joined[-2].end == sign.start
            if not trails or sign.end == item.start:
                joined.pop()
                item.start = sign.start
                item.quantity.unit = item.quantity.unit or "usd"
        joined.append(item)
    return joined


def _rates(items: list[Item]) -> list[Item]:
    """Make one unit of "gallons a minute", and a unit of "an acre" on its own."""
    joined: list[Item] = []
    for item in items:
        unit = item.sense.unit if isinstance(item, Word) else ""
        if isinstance(item, Word) and item.is_a("thousand"):
            unit = "1000"
        last = word_at(joined, len(joined) - 1)
        if isinstance(item, Word) and last and unit and unit not in ("usd", "thing", "pct"):
            if last.is_a("per") and "/" not in unit:
                joined.pop()
                item = Word(f"/{unit}", WORD, last.start, item.end, Sense(unit=f"/{unit}"))
                last = word_at(joined, len(joined) - 1)
            if last and last.sense.unit and item.sense.unit.startswith("/"):
                joined.pop()
                sense = Sense(last.sense.unit + item.sense.unit)
                item = Word(sense.unit, WORD, last.start, item.end, sense)
        joined.append(item)
    return joined


def _ranges(items: list[Item]) -> list[Item]:
    joined: list[Item] = []
    for at, item in enumerate(items):
        if isinstance(item, Number):
            if _close_range(joined, item, unit_at(items, at + 1)):
                continue
            if _is_negative(joined, item):
                item.start = joined.pop().start
                item.quantity.flaw = NEGATIVE
        joined.append(item)
    return joined


def _is_negative(before: list[Item], number: Number) -> bool:
    sign = word_at(before, len(before) - 1)
    if sign is None or sign.text != "-":
        return sign is not None and sign.is_a("minus")
    # "lift-300" and "130 ac - 300 ft" only use the dash to separate.
    return sign.end == number.start and (
        len(before) == 1
        or before[-2].end != sign.start
        or (isinstance(before[-2], Word) and before[-2].text in ":=$(\n,")
    )


def _close_range(before: list[Item], second: Number, unit_after: str) -> bool:
    """Turn the number before the link into a range that ends at `second`."""
    link = word_at(before, len(before) - 1)
    first_at = len(before) - 2 - bool(unit_at(before, len(before) - 2))
    first = before[first_at] if first_at >= 0 else None
    if link is None or not isinstance(first, Number) or first.quantity.end is not None:
        return False
    low, high = first.quantity, second.quantity
    unit = unit_at(before, first_at + 1) if first_at + 2 < len(before) else ""
    second_unit = high.unit or unit_after
    if (unit or low.unit) and second_unit and second_unit.partition("/")[0] not in (
        unit.partition("/")[0], low.unit, ""
    ):  # fmt: skip
        return False
    start, end = low.value, high.value
    if end >= 1000 and start < 1000 and not second.written:  # 18-20k
        start *= 1000 if end < 1e6 else 1e6
    if link.is_a("spread"):
        if unit_after == "pct":
            return False
        start, end = start - end, start + end
    elif link.text == "-":
        tight = link.start == first.end and link.end == second.start
        if not (start < end <= 2 * start or tight):
            return False
    elif start > 8 * end > 0 and link.text == "a":
        return False  # in Spanish, the "to" of a range is also the "at" of a price
    elif not (link.is_a("to") or (link.is_a("and") and marked(before, first_at - 1, "between"))):
        return False
    low.value, low.end = start, end
    low.others, low.flaw = (), low.flaw or high.flaw
    low.unsure |= high.unsure or marked(before, first_at - 1, "from")
    low.unit = low.unit or high.unit or ("" if unit_after else unit)
    first.end, first.written = second.end, ""
    del before[first_at + 1 :]
    return True
