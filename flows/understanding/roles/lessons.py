"""The samples as choices with their right answers: a text's kind, and each amount's role."""

from typing import NamedTuple

from flows.samples import Sample
from flows.understanding.quantities.evidence import Features
from flows.understanding.roles.guessing import MOST_AMOUNTS, news
from flows.understanding.roles.options import Figures, Kind, Moment, roles_of, ways_to
from flows.understanding.roles.signs import Signs

_KEYS = ("acres", "lift_ft", "pressure_psi", "flow_gpm", "depth_in", "price", "bill", "fuel_used")
_TERMS = {"years": 3, "interest_pct": 7}


def _rated(fuel: str, told: tuple[float, ...], rating: float, *ours: float) -> Moment:
    return Moment(fuel, dict(zip(_KEYS, told, strict=True)) | _TERMS | {"rating_pct": rating}, ours)


def _quoted(rated: Moment, payment: float, **told: float) -> Moment:
    return rated._replace(held={**rated.held, **told}, ours=(*rated.ours, payment))


def _supposed(rated: Moment, *ours: float, **told: float) -> Moment:
    return rated._replace(supposed=told, ours=(*rated.ours, *ours))


# What the writers of the samples were shown, by the names that the samples use.
_D = _rated("diesel", (130, 160, 40, 750, 14, 3.2, 19_500, 6094), 69, 13_363, 6137, 16_104)
_E = _rated("electricity", (125, 210, 35, 650, 15, 0.11, 12_400, 112_727), 62, 7703, 4697, 12_327)
_G = _rated("natural_gas", (122, 290, 25, 600, 17, 6.5, 14_800, 2277), 58, 8634, 6166, 16_181)
_P = _rated("propane", (80, 110, 50, 500, 12, 1.7, 8840, 5200), 69, 6070, 2770, 7270)
MOMENTS = {
    "D": _D,
    "E": _E,
    "G": _G,
    "P": _P,
    "DQ": _quoted(_D, 3429, repair_cost=9000),
    "GQ": _quoted(_G, 3506, repair_cost=14_000, years=5, interest_pct=8),
    "PQ": _quoted(_P, 4382, repair_cost=11_500),
    "DW": _supposed(_D, 4875, 24_375, price=4),
    "EW": _supposed(_E, 1477, 10_923, pressure_psi=20),
    "GW": _supposed(_G, 2612, 12_188, depth_in=14),
    "PW": _supposed(_P, 784, 9624, lift_ft=130),
}


class Lesson(NamedTuple):
    case: Features
    options: list[list[str]]
    right: list[int]  # any of these


def meaning_of(sample: Sample, signs: Signs) -> tuple[Kind, Figures]:
    wanted = {key: float(value) for key, value in sample.wanted.items() if key != "fuel"}
    return Kind(sample.values.split()[0]), news(wanted, signs)


def signs_of(sample: Sample) -> Signs:
    moment = MOMENTS[sample.place]
    fuel = sample.wanted.get("fuel", moment.fuel)
    return Signs(sample.text, sample.language, moment.with_fuel(fuel))


def of(sample: Sample) -> list[Lesson]:
    signs = signs_of(sample)
    if not 0 < len(signs.amounts) <= MOST_AMOUNTS:
        return []
    kind, wanted = meaning_of(sample, signs)
    of_kind = Lesson(signs.of_text(), [[each] for each in Kind], [list(Kind).index(kind)])
    return [of_kind, *of_roles(signs, kind, wanted)]


def of_roles(signs: Signs, kind: Kind, wanted: Figures) -> list[Lesson]:
    if not wanted or len(signs.amounts) > MOST_AMOUNTS:
        return []
    lessons = []
    possible = [roles_of(amount.quantity, kind, signs.moment) for amount in signs.amounts]
    paths = ways_to(wanted, possible, signs.moment)
    for index, roles in enumerate(possible if paths else ()):
        right = sorted({roles.index(path[index]) for path in paths})
        named = [signs.of_role(role, kind) for role in roles]
        lessons.append(Lesson(signs.of_amount(index, kind), named, right))
    return lessons
