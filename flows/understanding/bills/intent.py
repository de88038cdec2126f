"""Whether bills are the season's list, go on top of it, come off it or mend one in it."""

from math import isclose

from msgspec.structs import replace

from flows.bills import Entry
from flows.moves import Billed
from flows.understanding.bills.wording import MONTHS, BillText, month_of
from flows.understanding.quantities.numbers import Number
from flows.understanding.scanning import says

_LEAST_SEASON = 1000
_WIDEST_SPREAD = 200  # between a season's least bill and its greatest
_LARGEST_PART = 0.7  # of a total, that a forgotten bill is likely to be
_ORDINALS = {"first": 0, "second": 1, "third": 2, "fourth": 3, "fifth": 4, "last": -1}


def what_they_are(said: BillText, entries: list[Entry], numbers: list[Number]) -> Billed | None:
    found, book = said.found, said.book
    is_all = found.has("thats all")
    has_total = said.values.has_any("bill", "fuel_used") and not book.is_open
    if not entries or (found.has("or", "mistaken") and not found.has("forgot")):
        return None
    shares = [e for e in entries if not e.dollars or e.dollars != said.values.get("bill")]
    if (
        has_total
        and len(shares) == 1
        and found.has("not this pump")
        and said.asked != "fixed_charges"
    ):
        return _taken_off(said, shares[0])
    if has_total and _is_on_top(said, entries):
        return Billed(entries, is_on_top=True)
    if book.is_open:
        return Billed(entries, is_all=is_all)
    if len(entries) == 1:
        months = sum(bool(month_of(word)) for word in found.words)
        is_partial = (months == 1 and entries[0].month) or found.has("one of several")
        if said.asked != "bill":
            return None
        if is_partial and not found.has("in all"):
            return Billed(entries, is_partial=True)
        return (
            Billed(entries, starts_over=True)
            if entries[0].bill.fixed_charges and entries[0].dollars
            else None
        )
    return (
        Billed(entries, starts_over=True, is_partial=found.has("so far"))
        if _is_a_list(said, entries, numbers)
        else None
    )


def _taken_off(said: BillText, entry: Entry) -> Billed | None:
    """As in "the tractors used 1000 gal of that"."""
    if not said.found.has("of that", "used", "shared") or said.found.has("not"):
        return None
    used = entry.bill.fuel_used
    less = replace(entry.bill, fuel_used=used and -used)
    dollars = entry.dollars and -entry.dollars
    return Billed([Entry(less, dollars, words=f"-{entry.words}")], is_on_top=True)


def _is_on_top(said: BillText, entries: list[Entry]) -> bool:
    """Of the total that we have, rather than in its place."""
    found, held = said.found, {entry.month for entry in said.book.entries}
    if found.has("in all", "adds up") and not found.has("forgot"):
        return False
    total = said.values.get("bill" if entries[0].dollars else "fuel_used", 0)
    size = sum(entry.dollars or entry.bill.fuel_used or 0 for entry in entries)
    if found.has("fixed") or (not held and size > _LARGEST_PART * total and not found.has("plus")):
        return False  # "found the tickets, it was 15,000" is the total again
    is_named = found.has("the bills", "bill", *MONTHS) or (bool(held) and not found.foreign)
    are_new_months = any(held) and all(e.month and e.month not in held for e in entries)
    opens_with_plus = says(found.items[:2], "plus", "and")
    is_added = found.has("forgot") or opens_with_plus or (found.has("plus") and len(entries) == 1)
    return are_new_months or (is_named and is_added)


def _is_a_list(said: BillText, entries: list[Entry], numbers: list[Number]) -> bool:
    sizes = sorted(entry.dollars or entry.bill.fuel_used or 0 for entry in entries)
    if said.found.has("past") and said.found.has("now"):
        return False
    if said.found.has("not") or {said.values.get("bill"), said.values.get("fuel_used")} & set(
        sizes
    ):
        return False  # "14,080 not 14,800" mends the total
    if len(sizes) > 2 and isclose(sizes[-1], sum(sizes[:-1])):
        return False  # the total is among them
    if sizes[-1] > _WIDEST_SPREAD * sizes[0] or sum(sizes) < _LEAST_SEASON:
        return False
    is_dated = sum(bool(entry.month) for entry in entries) > 1
    is_joined = said.found.has("plus", "and", "the other", "the bills") or len(entries) > len(
        numbers
    )
    is_plain = said.asked in ("bill", "price") or said.found.has("the bills")
    is_priced = all(entry.bill.price for entry in entries)
    return is_dated or (is_plain and (is_joined or is_priced or len(entries) > 2))


def mending(said: BillText, entries: list[Entry]) -> Billed | None:
    """As in "June was 2830", "the second one is 1250", "2830 not 2380" and "drop June"."""
    found, held = said.found, said.book.entries
    months = [month for word in found.words if (month := month_of(word))]
    by_month = [at for at, entry in enumerate(held) if entry.month in months]
    by_place = [
        at % len(held) for name, at in _ORDINALS.items() if found.has(name) and at < len(held)
    ]
    sizes = [abs(entry.dollars or entry.bill.fuel_used or 0) for entry in held]
    by_size = [sizes.index(s) for e in entries if (s := e.dollars or e.bill.fuel_used) in sizes]
    is_put_back = found.has("put back") and held[-1].words.startswith("-")
    if is_put_back and (by_size or not entries):
        return Billed([], replaces=len(held) - 1)
    if found.has("remove") and len(entries) <= 1 and (doomed := by_month or by_place or by_size):
        return Billed([], replaces=doomed[-1])
    is_meant = found.has("mistaken", "is", "not")
    if len(entries) == 2 and len(by_size) == 1 and is_meant:
        (new,) = (e for e in entries if (e.dollars or e.bill.fuel_used) not in sizes)
        entries, places = [new], by_size
    elif len(entries) == 1 and not found.has("forgot", "plus"):
        # A meter has one bill a month, but a tank may be filled twice.
        is_again = is_meant or not (said.book.is_open and held[-1].bill.unit == "gal")
        places = by_month * is_again or by_place * is_meant
        places = places or [len(held) - 1] * (said.book.is_open and found.has("mistaken"))
    else:
        return None
    if len(places) != 1:
        return None
    old, new = held[places[0]], entries[0]
    if new.bill.fuel_used and not new.bill.price:
        new = replace(new, bill=replace(old.bill, fuel_used=new.bill.fuel_used, unit=new.bill.unit))
    return Billed([replace(new, month=old.month)], replaces=places[0])
