"""The likeliest meanings of a text, each with its chance."""

from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from flows.understanding.roles.options import Figures, Kind, Role, outcome, roles_of
from flows.understanding.roles.signs import Signs

if TYPE_CHECKING:
    from flows.understanding.roles.chooser import Chooser

WEIGHTS = Path(__file__).with_name("weights.npz")
# The chances at which a guess is asked about and is acted on, and at which it lets the rules'
# reading stand. After a change, run `python -m bench roles`.
TO_ASK, TO_ACT, TO_AGREE = 0.3, 0.85, 0.1
TO_CONTEST, TO_OVERRULE = 0.6, 0.95  # a reading of the rules
TO_INTERRUPT = 0.5  # a text that seems to be about something else
MOST_AMOUNTS = 5
_BEAM = 24
_NEGLIGIBLE = 0.002


class Guess(NamedTuple):
    chance: float
    kind: Kind
    figures: Figures
    roles: tuple[Role, ...] = ()  # of each amount


def guesses(signs: Signs, chooser: "Chooser | None" = None) -> list[Guess]:
    """The best first. Their chances fall short of 1 by those of readings that make no sense."""
    chooser = chooser or trained()
    found = []
    chances = chooser.chances(signs.of_text(), [[kind] for kind in Kind])
    for kind, chance in zip(Kind, chances, strict=True):
        if kind is Kind.NONE:
            found.append(Guess(chance, kind, {}))
        elif chance > _NEGLIGIBLE:
            found += [
                each._replace(chance=each.chance * chance) for each in _as(kind, signs, chooser)
            ]
    return sorted(found, key=lambda each: -each.chance)


def _as(kind: Kind, signs: Signs, chooser: "Chooser") -> list[Guess]:
    paths: list[tuple[float, tuple[Role, ...]]] = [(1, ())]
    for index, amount in enumerate(signs.amounts):
        roles = roles_of(amount.quantity, kind, signs.moment)
        named = [signs.of_role(role, kind) for role in roles]
        chances = chooser.chances(signs.of_amount(index, kind), named)
        grown = (
            (so_far * chance, (*path, role))
            for so_far, path in paths
            for role, chance in zip(roles, chances, strict=True)
            if chance > _NEGLIGIBLE
        )
        paths = sorted(grown, reverse=True)[:_BEAM]
    alike: dict[tuple[tuple[str, float], ...], list[Guess]] = defaultdict(list)
    for chance, path in paths:
        if figures := news(outcome(path, signs.moment) or {}, signs):
            alike[tuple(sorted(figures.items()))].append(Guess(chance, kind, figures, path))
    return [each[0]._replace(chance=sum(g.chance for g in each)) for each in alike.values()]


def news(figures: Figures, signs: Signs) -> Figures:
    """Without those that we hold already."""
    return {key: value for key, value in figures.items() if value != signs.moment.held.get(key)}


@cache
def trained() -> "Chooser":
    from flows.understanding.roles.chooser import Chooser

    return Chooser.load(WEIGHTS)
