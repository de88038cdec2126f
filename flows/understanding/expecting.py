"""What the moment makes likelier or less likely to be asked, since a text seldom says it all."""

import re
from collections.abc import Mapping

from flows.advice.matching import FLOW_PREFIX, Leanings
from flows.advice.wording import ANOTHER, NO, THANKS, YES
from flows.calculators import FRONT_DOOR
from flows.definition import Question
from flows.record.runs import open_doubt
from flows.state import State

# The topics that explain each question, by its name.
EXPLAINED_BY = {
    "acres": ("acres",),
    "lift": ("lift", "drawdown", "air_line"),
    "pressure": ("pressure", "far_gauge"),
    "flow": ("flow", "flow_meter"),
    "depth": ("inches", "flow_meter"),
    "fuel": ("which_pumps",),
    "price": ("fuel_records", "energy_units"),
    "bill": ("fuel_records", "shared_meter", "photo"),
    "fixed_charges": ("fixed_charges",),
}
_AT_ANY_QUESTION = ("guess", "why_ask", "later", "needs", "privacy", "fix_answer")
_OF_A_RATING = (
    *("is_it_bad", "in_short", "what_to_do", "causes", "waste", "unit_costs", "repair_budget"),
    *("accuracy", "span", "likely_slip", "allows_for", "disagree", "wait", "overlap", "terms"),
)
_BEFORE_A_RATING = (FLOW_PREFIX + FRONT_DOOR, "bill_up", "needs", "which_pumps", "about")
_TOPIC_OF_FIGURE = {"affordable_repair": "repair_budget", "excess_cost": "waste"}
_AMOUNT = re.compile(r"[1-9][0-9]{0,2},?[0-9]{3}\b")


def leanings(state: State, asked: Question | None, is_rated: bool) -> Leanings:
    weights = dict.fromkeys(_OF_A_RATING, 2.0 if is_rated else 0.4)
    weights |= dict.fromkeys(_BEFORE_A_RATING, 0.5 if is_rated else 2.0)
    if asked and state.run and state.run.answers:
        weights |= dict.fromkeys(_AT_ANY_QUESTION, 2.5)
        weights |= dict.fromkeys(EXPLAINED_BY.get(asked.name, ()), 4.0)
        weights[FLOW_PREFIX + state.run.flow] = 0.3
    return weights | dict.fromkeys(_possible_replies(state, asked), 2.0)


def by_our_figures(text: str, figures: Mapping[str, float]) -> Leanings:
    """ "What does the $7,993 mean?" names its topic by a figure that we gave."""
    typed = [float(each.replace(",", "")) for each in _AMOUNT.findall(text)]
    return {
        topic: 10.0
        for name, topic in _TOPIC_OF_FIGURE.items()
        if any(abs(each - figures.get(name, 0)) < 1 for each in typed)
    }


def _takes_none(asked: Question | None) -> bool:
    """As the fixed charges do."""
    return asked is not None and [each.value for each in asked.field.choices] == [0]


def _possible_replies(state: State, asked: Question | None) -> list[str]:
    if doubt := open_doubt(state):
        # A deletion takes a plain yes.
        return [YES] * (doubt.yes_no and doubt.options[0].action not in ("forget", "remove"))
    if state.run and state.run.result:
        return [THANKS, ANOTHER, *[NO] * state.asked_to_rule_out]
    return [NO] * _takes_none(asked)
