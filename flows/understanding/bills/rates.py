"""Rates that stand for a total: time-of-use prices, fuel an hour, charges a month."""

from msgspec.structs import replace

from flows.fields.billing import FIXED_CHARGES, MIXED_PRICE
from flows.fields.fuel import FUEL_USED
from flows.state import Answer, Doubt, Option, Quantity
from flows.text import _, dollars
from flows.understanding.bills.wording import BillText
from flows.understanding.quantities.measuring import Fit, measure
from flows.understanding.scanning import says

_HOURLY = {"gal/hr": "gal", "kw": "kWh", "mcf/hr": "mcf"}


def several_rates(said: BillText) -> None:
    """As in "22 cents off peak 41 peak". No one price turns such dollars into kWh."""
    found = said.found
    numbers = [
        n for n in found.numbers if found.unit_of(n).partition("/")[0] in ("", "cent", "usd")
    ]
    if said.asked != "price":
        numbers = [n for n in numbers if says([*found.before(n)[-2:], *found.after(n)[:3]], "rate")]
    prices = [price for number in numbers if (price := said.price(number, "electricity"))]
    is_power = said.values.fuel in ("", "electricity") and found.foreign <= 2
    if is_power and found.has("rate") and len(set(prices)) > 1:
        low, high = min(prices), max(prices)
        mixed = Answer(round((low + high) / 2, 6), found.text.strip()[:80], low, high, "kWh")
        said.told.answers |= {MIXED_PRICE.key: mixed, "fuel": Answer("electricity", "kWh")}
        said.told.cut += [(number.start, found.end_of(number)) for number in numbers]
        if said.asked == "price":
            said.told.cut.append((0, len(found.text)))


def hours_at_a_rate(said: BillText) -> None:
    """As in "826 hours at 6 gal an hour", or the rate alone once the hours are told."""
    found = said.found
    by_unit = {found.unit_of(number): number for number in found.numbers}
    rate = next((unit for unit in _HOURLY if unit in by_unit), "")
    scale = FUEL_USED.by_fuel.get(said.values.fuel)
    if said.asked != "bill" or not rate or len(found.numbers) != 1 + ("hr" in by_unit):
        return
    if "hr" in by_unit:
        hours = found.quantity(by_unit["hr"])
    elif told := said.values.answers.get("hours"):
        hours = Quantity(float(told.value), about=told.is_guess)
    else:
        return
    hourly = found.quantity(by_unit[rate])
    if scale and scale.fuel_unit == _HOURLY[rate] and not (hours.end or hourly.end):
        used = replace(hours, value=hours.value * hourly.value, unit=_HOURLY[rate].lower())
        used.about, used.words = hours.about or hourly.about, found.text.strip()[:80]
        measured = measure(FUEL_USED, used, said.values.fuel, loose=False)
        if measured.fit == Fit.USUAL:
            said.told.answers[FUEL_USED.key] = measured.readings[0][0]
            said.told.cut.append((0, len(found.text)))


def monthly_charges(said: BillText) -> None:
    """ "60 a month", at the fixed charges of bills that came month by month."""
    found = said.found
    months = [n for n in found.numbers if found.unit_of(n) == "month"]
    charges = [n for n in found.numbers if n not in months]
    count = round(months[0].quantity.value) if months else len(said.book.entries)
    if said.asked != FIXED_CHARGES.key or len(charges) != 1 or not 1 < count <= 12:
        return
    number = charges[0]
    if found.unit_of(number).endswith("/month") or found.has("each"):
        total = Answer(number.quantity.value * count, found.words_of(number))
        prompt = _("On {count} bills that is {total}. Is that right?", count=str(count))
        option = Option(_("Yes"), {FIXED_CHARGES.key: total})
        asked = prompt.fill(total=dollars(float(total.value)))
        said.told.doubts.append(Doubt(asked, (option,), FIXED_CHARGES.key, yes_no=True))
        said.told.cut.append((0, len(found.text)))
