"""A text's numbers as bills, each with its dollars or fuel, price, charges and month."""

from msgspec.structs import replace

from flows.bills import Bill, Entry
from flows.fields.fuel import PRICE
from flows.understanding.bills.wording import MONTHS, BillText, month_of
from flows.understanding.quantities.lexicon import Word
from flows.understanding.quantities.numbers import Number
from flows.understanding.scanning import Scan, says, scan

_LEAST_BILL = 20  # dollars; less is a price, a count or a day of the month
_BILLS_UNITS = ("", "usd", "cent", "month", "load", "times", "in")
_MOST_ALIKE = 24
_LAST_DAY = 31
_FUEL_OF_UNIT = {"kWh": "electricity", "mcf": "natural_gas"}


def numbers_in_play(said: BillText) -> list[Number]:
    """All at the bill's question; elsewhere, the run that a month or "bills" opens."""
    found = said.found
    opener = next((w for w in found.words if month_of(w) or says([w], "the bills")), None)
    is_loads = said.asked == "price" and sum(bool(said.amount(n)) for n in found.numbers) > 1
    if (
        said.asked == "bill"
        or is_loads
        or (len(found.numbers) <= 3 and said.values.has_any("bill", "fuel_used"))
    ):
        opener = None
    elif opener is None:
        return []
    numbers: list[Number] = []
    for number in found.numbers:
        has_its_month = says(found.after(number)[:3], *MONTHS) and _entry(said, number)
        if opener and number.start < opener.start and not has_its_month:
            continue
        unit = found.unit_of(number).partition("/")[0]
        is_other = unit not in _BILLS_UNITS and not said.amount(number)
        is_other |= unit == "in" and not says(found.after(number)[:2], *MONTHS, "fixed")
        is_other |= not unit and any(w.is_a("other label") for w in found.before(number))
        if is_other and numbers:
            break
        numbers += [] if is_other else [number]
    return numbers


def entries_in(said: BillText, numbers: list[Number]) -> list[Entry] | None:
    """None where some number is no part of a bill."""
    found, entries, count = said.found, list[Entry](), 1
    months_trail = bool(numbers) and not says(found.before(numbers[0]), *MONTHS)
    for at, number in enumerate(numbers):
        before, after = found.before(number), found.after(number)
        value, unit = number.quantity.value, found.unit_of(number)
        if number.quantity.flaw or number.quantity.end is not None:
            return None
        if unit in ("month", "load") or (value < _LEAST_BILL and says(after[:1], "the bills")):
            count = round(value)
        elif (
            (at == 0 < len(numbers) - 1 and _is_the_total(said, number))
            or _is_a_year(number, before, after)
            or (at + 1 < len(numbers) and _is_a_date(number, before))
        ):
            continue
        elif entries and (more := _part_of(said, entries[-1], number, before, after)):
            entries[-1] = more
        elif entry := _entry(said, number):
            beside = after[:3] if months_trail else _since_last_amount(found, numbers, at)
            month = next((each for word in beside if (each := month_of(word))), 0)
            entries.append(replace(entry, month=month))
        else:
            return None
    if len(entries) == 1 and 1 < count <= _MOST_ALIKE and _is_said_of_each(found, numbers):
        return entries * count
    return None if count not in (1, len(entries)) else _in_one_unit(said, entries, numbers)


def _is_the_total(said: BillText, number: Number) -> bool:
    """The 14500 of "the 14500 includes 800 for the tractor", which we have already."""
    held = (said.values.get("bill"), said.values.get("fuel_used"))
    return number.quantity.value in held and said.found.has("not this pump")


def _is_said_of_each(found: Scan, numbers: list[Number]) -> bool:
    """As in "2000 a month for 4 months" and "3 loads of 1500"."""
    is_monthly = any("/month" in found.unit_of(number) for number in numbers)
    is_each = found.has("each") or says(found.before(numbers[-1])[-1:], "times at")
    return (is_monthly or is_each) and not found.has("in all")


def _entry(said: BillText, number: Number) -> Entry | None:
    words, value = said.found.words_of(number), number.quantity.value
    if amount := said.amount(number):
        fuel = _FUEL_OF_UNIT.get(amount.fuel_unit, "")
        return Entry(Bill(fuel, amount.fuel_unit, float(amount.value)), words=words)
    unit = said.found.unit_of(number).removesuffix("/month")
    return (
        Entry(Bill(), value, words=words)
        if unit in ("", "usd", "in") and value >= _LEAST_BILL
        else None
    )


def _part_of(
    said: BillText, entry: Entry, number: Number, before: list[Word], after: list[Word]
) -> Entry | None:
    """The entry with this number as its price, its fixed charges or its dollars."""
    bill, value = entry.bill, number.quantity.value
    if says(before, *MONTHS):
        return None
    if says([*before[-2:], *after[:5]], "fixed") and not said.amount(number):
        is_on_top = says(before, "plus") and entry.dollars is not None
        dollars = (entry.dollars or 0) + value if is_on_top else entry.dollars
        return replace(entry, dollars=dollars, bill=replace(bill, fixed_charges=value))
    fuel = bill.fuel or said.values.fuel or "diesel"
    if not bill.price and value < 100 and (price := said.price(number, fuel, entry.words)):
        used = bill.fuel_used or (entry.dollars or 0) / price
        unit = bill.unit or PRICE.by_fuel[fuel].fuel_unit
        return replace(entry, bill=replace(bill, price=price, fuel_used=used, unit=unit))
    other, scale = _entry(said, number), PRICE.by_fuel[fuel]
    if other and (other.dollars is None) != (entry.dollars is None) and not says(before, "plus"):
        amount, dollars = (bill, other.dollars) if other.dollars else (other.bill, entry.dollars)
        is_marked = said.found.unit_of(number) or says(before, "for")
        # "4000 and 4200 gallons" are two loads, and not a cost and its fuel.
        price = (dollars or 0) / (amount.fuel_used or 1)
        are_alike = not before and 2 / 3 < price < 3 / 2 and "$" not in said.found.text
        is_its_cost = is_marked and scale.is_possible(price) and not are_alike
        if is_its_cost and not (bill.fuel_used and entry.dollars):
            return replace(entry, bill=amount, dollars=dollars)
    return None


def _in_one_unit(said: BillText, entries: list[Entry], numbers: list[Number]) -> list[Entry]:
    """ "1500, 1200 and 1800 gallons" are all gallons, and so is a bare number after them."""
    amounts = [e for e in (*said.book.entries, *entries) if e.bill.fuel_used and e.dollars is None]
    if not amounts or any(
        "usd" in said.found.unit_of(n) and n.quantity.value >= _LEAST_BILL for n in numbers
    ):
        return entries
    like = amounts[-1]
    typed = next(
        (float(n.quantity.value) for n in numbers if said.found.words_of(n) == like.words), 0
    )
    size = (like.bill.fuel_used or 0) / typed if typed else _size_of(said, like)
    return [
        entry
        if entry.dollars is None or entry.bill.fixed_charges is not None
        else replace(
            entry,
            dollars=None,
            bill=replace(entry.bill, unit=like.bill.unit, fuel_used=entry.dollars * size),
        )
        for entry in entries
    ]


def _size_of(said: BillText, entry: Entry) -> float:
    """Of the unit that an earlier entry was typed in, which may have been therms."""
    numbers = scan(entry.words, "bills", said.found.language).numbers
    return (entry.bill.fuel_used or 0) / numbers[0].quantity.value if numbers else 1


def _is_a_year(number: Number, before: list[Word], after: list[Word]) -> bool:
    """Only where the words say so, since a bill may well be $2,025."""
    is_near = number.written.isdigit() and 2000 < number.quantity.value < 2060
    return (
        is_near
        and not number.quantity.unit
        and (
            says([*before[-2:], *after[:1]], "season", "for the year")
            or says(after[:1], "bill", "the bills")
        )
    )


def _is_a_date(number: Number, before: list[Word]) -> bool:
    """The 15 of "June 15: 1500 gal"."""
    value = number.quantity.value
    is_plain = number.written.isdigit() and not number.quantity.unit
    return is_plain and says(before[-1:], *MONTHS) and value <= _LAST_DAY


def _since_last_amount(found: Scan, numbers: list[Number], at: int) -> list[Word]:
    """The words before a number, nearest first, past any day of the month."""
    earlier = [n for n in numbers[:at] if not _is_a_date(n, found.before(n))]
    start = earlier[-1].end if earlier else 0
    return [word for word in found.words if start <= word.start < numbers[at].start][::-1]
