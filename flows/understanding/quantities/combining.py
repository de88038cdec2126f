"""Stage 7: numbers that are about each other: taken back, repeated, added up or multiplied."""

import math
from collections.abc import Callable
from itertools import pairwise

from flows.state import Quantity
from flows.understanding.quantities.digits import UNREADABLE
from flows.understanding.quantities.findings import Context
from flows.understanding.quantities.hedges import clause
from flows.understanding.quantities.mentions import CONFLICT, ELSEWHERE, Mention, is_break
from flows.units import UNITS

_ADDED_UP = ("acres", "depth_in")
# Each returns the one mention that two neighbors amount to, or None to leave them apart.
Merge = Callable[[Mention, Mention, list[Mention]], Mention | None]


def combine(mentions: list[Mention], context: Context) -> list[Mention]:
    for first, second in pairwise(mentions):
        _relate(first, second)
    for at, denied in enumerate(mentions):
        for neighbor in mentions[max(0, at - 1) : at + 2] if denied.is_denied else ():
            if neighbor.is_bare:  # "not 122 acres, 128"
                _take_meaning(neighbor, denied)
    mentions = [mention for mention in mentions if not mention.is_denied]
    for merge in (
        _retracted,
        _thousands_apart,
        _part_of,
        _narrowed,
        _repeated,
        _feet_and_inches,
        _loads,
        _circles,
        _over_time,
    ):
        mentions = _merge_neighbors(mentions, merge)
    for at in range(len(mentions) - 3, -1, -1) if len(mentions) > 3 else ():
        three = mentions[at : at + 3]  # "66 corn and 66 beans so 132, lift 147"
        is_a_sum = len(three) == 3 and any(w.is_a("and") or w.is_a("plus") for w in three[1].gap)
        if is_a_sum and (total := _stated_total(three)):
            total[0].gap = three[0].gap
            mentions[at : at + 3] = total
    return (
        _stated_total(mentions)
        or _named_parts(mentions, context)
        or _merge_neighbors(mentions, _added)
    )


def _relate(first: Mention, second: Mention) -> None:
    between = [word.text for word in second.gap]
    plain = first.labels is None and first.quantity.unit in ("", "usd")
    could_be_large = second.quantity.unit in ("", "usd", "gal", "kwh", "ccf", "therm", "cuft")
    small = first.quantity.value < (100 if could_be_large else 10)
    split = not between or (between == [","] and (small or second.is_bare))
    thousands = (
        len(second.written) == 3
        and second.written.isdigit()
        and first.quantity.value < 1000
        and "." not in first.written
    )
    if split and plain and thousands and (first.is_bare or second.is_bare):
        first.quantity.flaw = second.quantity.flaw = UNREADABLE  # "19 700", "5, 500 gal"
    links = [word for word in second.gap if not word.sense.unit]
    if (
        first.quantity.unit == "gal"
        and "pass_depth_in" in (second.labels or ())
        and second.quantity.unit in ("", "usd")
    ):
        second.labels, second.quantity.unit = (
            None,
            second.quantity.unit + "/gal",
        )  # "4100 gal, 3.22 each"
    is_gas = first.quantity.unit in UNITS and UNITS[first.quantity.unit].kind == "gas"
    if (
        is_gas
        and second.quantity.unit in ("", "usd", "cent")
        and second.labels is None
        and "price" in second.hints
    ):
        second.quantity.unit += f"/{first.quantity.unit}"  # "16320 therms at 60 cents"
    first.is_compared = len(links) == 1 and links[0].is_a("versus")
    if links and links[0].text in ("or", "o") and len(links) <= 2:
        first.quantity.unsure = second.quantity.unsure = True


def _merge_neighbors(mentions: list[Mention], merge: Merge) -> list[Mention]:
    merged = mentions[:1]
    for second in mentions[1:]:
        if one := merge(merged[-1], second, mentions):
            one.is_hedged |= merge is not _retracted and (merged[-1].is_hedged or second.is_hedged)
            one.gap = merged.pop().gap
        merged.append(one or second)
    return merged


def _take_meaning(mention: Mention, other: Mention) -> None:
    mention.quantity.unit = mention.quantity.unit or other.quantity.unit
    mention.labels, mention.hints, mention.unit_first = other.labels, other.hints, True


def _are_alike(first: Mention, second: Mention) -> bool:
    units = {first.quantity.unit, second.quantity.unit} - {""}
    return len(units) <= 1 and second.labels in (None, first.labels)


def _retracted(first: Mention, second: Mention, _all: list[Mention]) -> Mention | None:
    """As in "140 acres, sorry, 145" and "was 900, now 725"."""
    takes_back = any(word.is_a("retraction") for word in second.gap)
    was = any(w.is_a("past") for w in (*clause(first.gap[::-1]), *clause(first.gap_after)[:2]))
    now = any(word.is_a("now") for word in (*clause(second.gap[::-1]), *clause(second.gap_after)))
    was |= second.is_bare and any(word.is_a("to") for word in second.gap[-1:])  # "down to 450 now"
    # A bare "300" is not taken back by "sorry, 22 psi", but it is by "sorry, 320 ft".
    near = 0.5 * first.quantity.value <= second.quantity.value <= 2 * first.quantity.value
    same_kind = (
        near or (second.is_bare and not second.hints) or first.quantity.unit == second.quantity.unit
    )
    is_at_once = bool(second.gap) and all(w.is_a("retraction") or is_break(w) for w in second.gap)
    is_at_once &= takes_back and near and not second.quantity.unit and first.labels is None
    if not (is_at_once or (_are_alike(first, second) and same_kind)):
        return None
    is_current = any(word.is_a("now") for word in clause(first.gap_after))
    is_current &= any(map(is_break, second.gap))
    around = (*clause(second.gap[::-1]), *clause(second.gap_after))
    if is_current and not now and any(w.is_a("past") or w.is_a("year before") for w in around):
        return first  # "1.75 this year, was 2.20"
    if not (takes_back or (was and now)):
        return None
    _take_meaning(second, first)
    return second


def _thousands_apart(low: Mention, high: Mention, _all: list[Mention]) -> Mention | None:
    """As in "13 or 14 thousand", which is a range and not two rival answers."""
    a, b = low.quantity, high.quantity
    is_or = [word.text for word in high.gap] in (["or"], ["o"])
    if not (is_or and low.is_bare and b.value / 2 < a.value * 1000 < b.value) or a.end or b.end:
        return None
    b.value, b.end, b.words = a.value * 1000, b.value, f"{a.words} {high.gap[0].text} {b.words}"
    b.unsure, high.start = False, low.start
    return high


def _part_of(part: Mention, whole: Mention, _all: list[Mention]) -> Mention | None:
    """As in "130 of the 160 acres" and "$2,140 of that 9000 was demand"."""
    link = [word.text for word in whole.gap if not word.sense.unit]
    if link[-2:] not in (["of", "the"], ["of", "that"], ["of", "my"], ["out", "of"], ["de", "los"]):
        return None
    units = {part.quantity.unit, whole.quantity.unit} - {""}
    if len(link) > 3 or len(units) > 1 or part.quantity.value >= whole.quantity.value:
        return None
    labels = part.labels or whole.labels
    _take_meaning(part, whole)
    part.labels = labels
    return part


def _narrowed(first: Mention, second: Mention, everything: list[Mention]) -> Mention | None:
    """As in "160 acres but only 132 irrigated" and "44 at the pump, 30 at the pivot"."""
    away = [any(w.is_a("away") for w in clause(each.gap_after)) for each in (first, second)]
    is_apart = len(everything) == 2 or any(away)
    if not is_apart or first.labels == ELSEWHERE or not _are_alike(first, second):
        return None
    is_part = second.quantity.value < first.quantity.value <= 2 * second.quantity.value
    is_more = first.quantity.value < second.quantity.value <= 2 * first.quantity.value
    if (away == [True, False] and is_more) or (
        is_part and any(word.is_a("only") for word in second.gap[-2:])
    ):
        _take_meaning(second, first)
        return second
    if away == [False, True] and is_part:
        first.quantity.unit = first.quantity.unit or second.quantity.unit
        return first
    return None


def _repeated(first: Mention, second: Mention, everything: list[Mention]) -> Mention | None:
    """As in "eighteen five, $18,500"."""
    readings = (first.quantity.value, first.quantity.as_price, *first.quantity.others)
    flawed = first.quantity.flaw or second.quantity.flaw
    if len(everything) != 2 or flawed or not first.is_bare or second.quantity.value not in readings:
        return None
    is_another = any(word.is_a("and") or word.is_a("plus") for word in second.gap)
    return second if not (first.written or is_another) else None


def _feet_and_inches(feet: Mention, inches: Mention, everything: list[Mention]) -> Mention | None:
    a, b = feet.quantity, inches.quantity
    if len(everything) != 2 or len(inches.gap) != 1 or inches.labels or a.end:
        return None
    if (a.unit, b.unit) != ("ft", "in") or b.value >= 12:
        return None
    a.unsure |= a.value > 5  # "280 ft 8 in" may be a lift and a depth
    a.value, a.words = a.value + b.value / 12, f"{a.words} {b.words}"
    return feet


def _loads(count: Mention, each: Mention, _all: list[Mention]) -> Mention | None:
    """As in "8 loads of 1000 gallons"."""
    a, b = count.quantity, each.quantity
    if a.unit != "load" or b.unit not in ("gal", "l", "usd") or a.end or b.end or a.flaw:
        return None
    link = each.gap[-1].text
    b.unsure = a.unsure or link not in ("of", "at", "@", "x", "de") or b.value < 50
    b.value, b.words, b.about = a.value * b.value, f"{a.words} {link} {b.words}", a.about or b.about
    return each


def _circles(count: Mention, each: Mention, _all: list[Mention]) -> Mention | None:
    """As in "two 120 acre circles" and "2 pivots, 120 acres apiece"."""
    a, b = count.quantity, each.quantity
    after = clause(each.gap_after)[:3]
    is_counted = a.unit in ("plants", "circle") and any(word.is_a("of each") for word in after)
    is_counted &= any(word.is_a("a field") for word in each.gap[:1])
    is_described = not each.gap and not count.written and any(w.is_a("a field") for w in after)
    if not (is_counted or is_described) or a.value not in range(2, 7) or b.end:
        return None
    if b.unit not in ("acre", CONFLICT):
        return None
    whole = Quantity(a.value * b.value, f"{a.words} {b.words}"[:80], "acre", about=b.about)
    return Mention(whole, start=count.start, end=each.end, gap_after=each.gap_after)


def _over_time(rate: Mention, time: Mention, _all: list[Mention]) -> Mention | None:
    """As in "1 inch a week for 12 weeks"."""
    a, b = rate.quantity, time.quantity
    if b.unit not in ("day", "week") or a.unit != f"in/{b.unit}" or a.end or b.end:
        return None
    a.value, a.unit, a.words = a.value * b.value, "in", f"{a.words} x {b.words}"
    a.about, rate.end = a.about or b.about, time.end
    return rate


def _added(first: Mention, second: Mention, everything: list[Mention]) -> Mention | None:
    """As in "240 + 10 ft", unless the plus signs only separate a list."""
    plus = [each for each in everything[1:] if each.gap and each.gap[-1].is_a("plus")]
    a, b = first.quantity, second.quantity
    if len(plus) != 1 or plus[0] is not second or not _are_alike(first, second) or a.end or b.end:
        return None
    a.unsure |= b.unsure or (b.value > a.value / 2 and not second.labels)
    a.value, a.unit, a.flaw = a.value + b.value, a.unit or b.unit, a.flaw or b.flaw
    a.words, a.others, a.as_price = f"{a.words} + {b.words}", (), None
    return first


def _stated_total(mentions: list[Mention]) -> list[Mention] | None:
    """As in "65 corn and 60 beans so 125": the parts add up to the first or the last number."""
    if len(mentions) < 3 or any(each.quantity.flaw or each.quantity.end for each in mentions):
        return None
    if len({each.quantity.unit for each in mentions} - {""}) > 1:
        return None
    if len({each.labels for each in mentions} - {None}) > 1:
        return None
    for total, parts in ((mentions[-1], mentions[:-1]), (mentions[0], mentions[1:])):
        if math.isclose(total.quantity.value, sum(part.quantity.value for part in parts)):
            total.quantity.unit = max(each.quantity.unit for each in mentions)
            total.quantity.unsure = total.quantity.partial = total.is_hedged = False
            return [total]
    return None


def _named_parts(mentions: list[Mention], context: Context) -> list[Mention] | None:
    """As in "65 corn and 65 beans": each is named as a different part of what was asked."""
    scale = context.asked.field.scale if context.asked else None
    if not (context.asked and scale and context.asked.key in _ADDED_UP and len(mentions) > 1):
        return None
    names = []
    for mention in mentions:
        quantity = mention.quantity
        around = [*clause(mention.gap_after)[:3], *clause(mention.gap[::-1])[:3]]
        names.append(next((word.text for word in around if word.is_a("part")), ""))
        unit = "" if mention.in_mid_sentence else quantity.unit
        if (
            quantity.flaw
            or quantity.end
            or mention.labels == ELSEWHERE
            or scale.units.get(unit or "", 1) != 1
        ):
            return None
        if unit and unit not in scale.units:
            return None
    if not all(names) or len(set(names)) < len(names):
        return None
    first, last = mentions[0], mentions[-1]
    first.quantity = Quantity(
        sum(each.quantity.value for each in mentions),
        " + ".join(each.quantity.words for each in mentions)[:80],
        about=any(each.quantity.about for each in mentions),
    )
    first.labels, first.hints, first.end = None, [], last.end
    first.may_be_preposition = first.in_mid_sentence = first.is_hedged = False
    return [first]
