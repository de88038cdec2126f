"""All that a number could be doing to the figures that we hold, and what that comes to."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from itertools import product
from math import isclose
from typing import NamedTuple

from msgspec.structs import replace

from flows.calculators import FLOWS, FRONT_DOOR
from flows.calculators.repair import QUOTE
from flows.definition import Field
from flows.fields.money import RATING
from flows.state import Quantity
from flows.understanding.quantities.measuring import Fit, measure, tidy


class Kind(StrEnum):
    FIX = "fix"
    WHAT_IF = "whatif"
    RECHECK = "recheck"  # supposes that a fact was wrong, so the same fuel is rated again
    QUOTE = "quote"  # or its terms
    EITHER = "either"  # a fix or a what-if, and no one could tell which
    NONE = "none"


_OF_THE_PLANT = ("acres", "lift_ft", "pressure_psi", "depth_in", "price", "flow_gpm")
KEYS = {
    Kind.FIX: (*_OF_THE_PLANT, "bill", "fuel_used", "fixed_charges"),
    Kind.RECHECK: (*_OF_THE_PLANT, "bill", "fuel_used", "fixed_charges"),
    Kind.WHAT_IF: (*_OF_THE_PLANT, RATING.key),
    Kind.QUOTE: (QUOTE.key, "years", "interest_pct", RATING.key, "pressure_psi"),
    Kind.EITHER: _OF_THE_PLANT,
}
FIELDS: Mapping[str, Field] = FLOWS[FRONT_DOOR].fields | {QUOTE.key: QUOTE, RATING.key: RATING}
FACTOR = "factor"  # the unit of "half" and "double"
_IN_THOUSANDS = 50  # "he wants 9" is never nine dollars
Figures = dict[str, float]


class Moment(NamedTuple):
    fuel: str
    held: Mapping[str, float]  # the season's facts, its rating, the terms and any quote
    ours: tuple[float, ...] = ()  # the dollars that we worked out
    supposed: Mapping[str, float] = {}  # by the last what-if
    price_size: float = 1  # of a plain dollar, for one who buys gas by the dekatherm

    def with_fuel(self, fuel: str) -> "Moment":
        """Another fuel's price is no change from the present one's."""
        held = {key: value for key, value in self.held.items() if key != "price"}
        return self if fuel == self.fuel else self._replace(fuel=fuel, held=held, price_size=1)


class Role(NamedTuple):
    """The figure becomes `times` what it was, and `plus`. With no key, the number is an aside."""

    key: str = ""
    how: str = "aside"
    times: float = 1
    plus: float = 0
    is_further: bool = False  # from the last what-if, and not from the season


ASIDE = Role()


def roles_of(quantity: Quantity, kind: Kind, moment: Moment) -> list[Role]:
    if quantity.flaw:
        return [ASIDE]
    quantity = replace(quantity, unit=quantity.unit.removesuffix("/yr").removesuffix("/pass"))
    roles = [ASIDE]
    for key in KEYS[kind]:
        found = _for(key, quantity, kind, moment)
        if quantity.unit == "in" and not found:  # "8,500 in it"
            plain = _for(key, replace(quantity, unit=""), kind, moment)
            found = [each._replace(how=f"{each.how}, no unit") for each in plain]
        roles += found
    return [role for role in roles if role.key in ("", QUOTE.key) or outcome([role], moment)]


def _for(key: str, quantity: Quantity, kind: Kind, moment: Moment) -> list[Role]:
    can_change = key in moment.held or key == QUOTE.key
    changes = _as_change(key, quantity, moment.fuel) if can_change else []
    goes_on = kind is Kind.WHAT_IF and key in moment.supposed
    further = [each._replace(is_further=True) for each in changes if goes_on]
    if goes_on and quantity.unit == FACTOR and key in moment.held:  # "twice that drop"
        step = (moment.supposed[key] - moment.held[key]) * quantity.value
        further.append(Role(key, "scaled step", plus=step))
    roles = [*_as_value(key, quantity, moment.fuel), *changes, *further]
    size = moment.price_size if key == "price" and "/" not in quantity.unit else 1
    return [role._replace(plus=role.plus * size) for role in roles]


def outcome(roles: Iterable[Role], moment: Moment) -> Figures | None:
    """None where the roles contradict each other, or give what cannot be."""
    figures: Figures = {}
    for role in sorted(roles, key=lambda each: (each.times != 0, each.times != 1)):
        if not role.key:
            continue
        start = (moment.supposed if role.is_further else moment.held).get(role.key)
        before = figures.get(role.key, start)
        if role.times and before is None:
            return None
        value = tidy((before or 0) * role.times + role.plus)
        if not role.times and figures.get(role.key, value) != value:
            return None
        figures[role.key] = value
    scales = ((FIELDS[key].scale_for(moment.fuel), value) for key, value in figures.items())
    return figures if all(scale and scale.is_possible(value) for scale, value in scales) else None


def ways_to(wanted: Figures, possible: list[list[Role]], moment: Moment) -> list[tuple[Role, ...]]:
    """The simplest choices of one role for each amount that come to the figures."""
    useful = [[role for role in roles if role.key in ("", *wanted)] for roles in possible]
    ways = [way for way in product(*useful) if are_alike(outcome(way, moment) or {}, wanted)]

    def steps(way: tuple[Role, ...]) -> int:
        return sum(bool(role.key and role.times) for role in way)

    fewest = min(map(steps, ways), default=0)
    return [way for way in ways if steps(way) == fewest]


def are_alike(found: Figures, wanted: Figures) -> bool:
    return found.keys() == wanted.keys() and all(
        isclose(found[key], wanted[key], rel_tol=0.004) for key in wanted
    )


def _as_value(key: str, quantity: Quantity, fuel: str) -> list[Role]:
    amounts = {"to": quantity.value}
    if quantity.end is not None:  # "from 40 to 25", or "8 to 9 thousand"
        amounts = {"to end": quantity.end, "to middle": (quantity.value + quantity.end) / 2}
    if key == QUOTE.key and quantity.value < _IN_THOUSANDS and not (quantity.unit or quantity.end):
        amounts["to thousands"] = quantity.value * 1000
    roles = []
    for how, amount in amounts.items():
        found = measure(FIELDS[key], replace(quantity, value=amount, end=None), fuel, loose=True)
        sure = "" if found.fit == Fit.USUAL else f" {found.fit.name}"
        roles += [Role(key, how + sure, 0, float(each.value)) for each, _shown in found.readings]
    return roles


def _as_change(key: str, quantity: Quantity, fuel: str) -> list[Role]:
    value, unit, scale = quantity.value, quantity.unit, FIELDS[key].scale_for(fuel)
    if scale is None or quantity.end is not None or not value:
        return []
    is_a_rate = "pct" in scale.units
    if not is_a_rate and (
        unit in ("pct", FACTOR) or (value < 1 and not unit and not scale.is_price)
    ):
        share = value / 100 if unit == "pct" else value
        shares = {"times": share, "share up": 1 + share, "share down": 1 - share}
        return [Role(key, how, times) for how, times in shares.items() if times > 0]
    size = 1 if unit in ("", "points") else scale.units.get(unit) or scale.loose_units.get(unit)
    if size is None:
        return []
    sizes = {"": size, " in cents": 0.01} if scale.is_price and not unit else {"": size}
    return [
        Role(key, way + told, plus=sign * value * each)
        for told, each in sizes.items()
        for way, sign in (("up", 1), ("down", -1))
    ]
