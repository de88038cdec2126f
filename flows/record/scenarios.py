"""The facts with some replaced, the plant's rating held, and the fuel worked forward."""

from collections.abc import Mapping
from typing import NamedTuple

from msgspec.structs import replace

from flows.calculators import FLOWS
from flows.definition import Span
from flows.record import facts, guesses, results
from flows.record.conclusions import Record, figure
from flows.record.facts import Facts
from flows.state import Answer, Result
from pumping.rating import cost_at_rating

CHANGEABLE = ("acres", "lift_ft", "pressure_psi", "depth_in", "fuel", "price", "rating_pct")
# Whatever a scenario changes, these stay as they came out, however they were first told.
_PINNED = ("acres", "lift_ft", "pressure_psi", "depth_in", "flow_gpm", "hours", "price")


class Scenario(NamedTuple):
    annual_cost: float
    annual_change: float  # negative is a saving
    change_span: Span | None
    rating_pct: float
    excess_cost: float


def lacking(basis: Result, changes: Mapping[str, Answer]) -> str:
    """A fact that the changes replace and the record does not hold."""
    values = FLOWS[basis.flow].values(basis.answers)
    return next((key for key in changes if key != "rating_pct" and not values.has(key)), "")


def work(record: Record, basis: Result, changes: Mapping[str, Answer]) -> Scenario:
    flow = FLOWS[basis.flow]
    worked = flow.figures or (lambda values: flow.work(values).figures)

    middle = flow.values(basis.answers)

    def figures(answers: Mapping[str, Answer]) -> dict[str, float | bool | None]:
        before = results.with_defaults(flow, answers, record.settings)
        now = worked(before)
        rating = float(now["rating_pct"] or 0)
        pinned: Facts = {k: Answer(before[k]) for k in _PINNED if k in before and k in flow.fields}
        if "depth_in" in pinned:
            pinned.pop("hours", None)  # they follow the water
        supposed = facts.merged({**answers, **pinned}, {k: pinned[k] for k in pinned})
        supposed |= {
            key: _following(each, before.get(key, 0), middle.get(key, 0))
            for key, each in changes.items()
            if key in flow.fields
        }
        after = worked(results.with_defaults(flow, supposed, record.settings))
        rating = float(changes["rating_pct"].value) if "rating_pct" in changes else rating
        standard = float(after["standard_cost"] or 0)
        cost = cost_at_rating(standard, rating)
        change = cost - float(now["actual_cost"] or 0)
        return {"cost": cost, "change": change, "rating": rating, "excess": max(0, cost - standard)}

    found = Result(figures(basis.answers), [], [])
    ranges = guesses.ranges(basis.answers, middle.get("head_ft"))
    span = guesses.Guesses(flow, basis.answers, ranges, figures).span("change") if ranges else None
    cost, change, rating, excess = (figure(found, name) for name in found.figures)
    return Scenario(cost, round(change, 6), span, rating, excess)


def _following(change: Answer, tried: float, middle: float) -> Answer:
    """A tenth less is a tenth less, wherever in its span a guess is tried."""
    if not (change.moved and middle):
        return change
    value = float(change.value)
    moved = value * tried / middle if change.moved == "share" else value + tried - middle
    return replace(change, value=max(moved, value / 2))
