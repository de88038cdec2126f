"""What a quantity would be worth as the answer to one field."""

from enum import IntEnum
from typing import NamedTuple

from flows.definition import Field, Scale
from flows.fields.spans import ABOUT
from flows.state import Answer, Quantity
from flows.text import Text

_WIDEST_RANGE = 2


class Fit(IntEnum):
    WRONG_UNIT = 0
    IMPOSSIBLE = 1
    UNUSUAL = 2
    UNCLEAR = 3  # usual, but only on a reading that must be confirmed
    USUAL = 4


class Measure(NamedTuple):
    """`readings` holds one answer, or several to choose from, each with its wording."""

    fit: Fit
    readings: tuple[tuple[Answer, Text], ...] = ()
    scale: Scale | None = None
    fuels: tuple[str, ...] = ()  # those it could be about, while the fuel is unknown


def measure(field: Field, quantity: Quantity, fuel: str, loose: bool) -> Measure:
    """`loose` allows the units that count only when the field was asked for or named."""
    scale = field.scale_for(fuel)
    if scale is not None:
        return _measure(scale, quantity, loose)
    found = {name: _measure(each, quantity, loose) for name, each in field.by_fuel.items()}
    fuels = tuple(name for name, each in found.items() if each.fit > Fit.WRONG_UNIT)
    if not fuels:
        return Measure(Fit.WRONG_UNIT)
    return max(found.values(), key=lambda each: each.fit)._replace(fuels=fuels)


def _measure(scale: Scale, quantity: Quantity, loose: bool) -> Measure:
    unit = quantity.unit
    size = scale.units.get(unit) if unit else 1.0
    if size is None and loose:
        size = scale.loose_units.get(unit)
    if size is None:
        return Measure(Fit.WRONG_UNIT)
    if quantity.end is not None and not 0 <= quantity.value < quantity.end:
        return Measure(Fit.IMPOSSIBLE, scale=scale)

    amounts = [quantity.value, *quantity.others]
    if scale.is_price and quantity.as_price is not None and quantity.end is None:
        amounts.append(quantity.as_price)
    literal = [_reading(scale, quantity, amount, size) for amount in amounts]
    usual = [each for each in literal if scale.is_usual(float(each[0].value))]
    possible = [each for each in literal if scale.is_possible(float(each[0].value))]
    wide = quantity.end is not None and quantity.end > _WIDEST_RANGE * quantity.value
    sure = not quantity.unsure and not wide
    if usual:
        return Measure(Fit.USUAL if sure and len(usual) == 1 else Fit.UNCLEAR, (*usual,), scale)

    slips = []
    for slip in scale.slips:
        if unit in slip.units:
            for amount in amounts:
                answer, label = _reading(scale, quantity, amount, slip.factor, slip.unit)
                if scale.is_usual(float(answer.value)):
                    if slip.certain and sure:
                        return Measure(Fit.USUAL, ((answer, label),), scale)
                    named = slip.label and slip.label.fill(value=scale.digits(amount * slip.size))
                    slips.append((answer, named or label))
    if slips:
        return Measure(Fit.UNCLEAR, (*slips, *possible), scale)
    return Measure(Fit.UNUSUAL if possible else Fit.IMPOSSIBLE, (*possible,), scale)


def _reading(
    scale: Scale, quantity: Quantity, amount: float, size: float, unit: str = ""
) -> tuple[Answer, Text]:
    low: float | None = None
    high: float | None = None
    value = tidy(amount * size)
    if quantity.end is not None:
        low, high = value, tidy(quantity.end * size)
        value = tidy((low + high) / 2)
    elif quantity.about and value and not scale.is_chosen:
        spread = max(ABOUT, quantity.spread)
        low, high = sorted((tidy(value * (1 - spread)), tidy(value * (1 + spread))))
    unit = (unit or quantity.unit) if scale.fuel_unit == "mcf" else ""
    return Answer(value, quantity.words, low, high, scale.fuel_unit, unit=unit), scale.show(value)


def tidy(value: float) -> float:
    """Without the binary dust that makes 7 cents 0.07000000000000001."""
    return float(f"{value:.12g}")
