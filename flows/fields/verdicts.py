"""What a rating means, in words, for the season check and the on-the-spot test alike."""

from msgspec.structs import replace

from flows.definition import Field, Values
from flows.fields.doubts import confirm
from flows.fields.fuel import unit_name
from flows.fields.money import terms
from flows.state import Answer, Doubt, Line
from flows.text import Text, _, dollars, number
from pumping.finance import affordable_investment, present_worth_factor
from pumping.fuels import FUELS
from pumping.rating import BELIEVABLE_RATING_PCT, GOOD_RATING_PCT, WATCH_RATING_PCT

LOWEST, HIGHEST = BELIEVABLE_RATING_PCT


def percent(rating_pct: float) -> str:
    return f"{rating_pct:,.0f}"


def is_believable(rating_pct: float) -> bool:
    return LOWEST <= round(rating_pct) <= HIGHEST


def question_rating(rating_pct: float, slip: Text, suspect: Field) -> Doubt:
    text = _("That would rate {rating}%, and pumps run 30 to 120. {slip}")
    reason = text.fill(rating=percent(rating_pct), slip=slip)
    prompt = _("{reason} Text a fix, or are your numbers right?", reason=reason)
    return replace(confirm(prompt, f"rating {rating_pct:.1f}", suspect), suspect=True)


def rates(rating_pct: float) -> Text:
    if not is_believable(rating_pct):
        return _(
            "These numbers give {rating}% of the Nebraska standard.", rating=percent(rating_pct)
        )
    return _("Your pump rates {rating}% of the Nebraska standard.", rating=percent(rating_pct))


def advice(rating_pct: float) -> Text:
    """By the rating as it is shown, so that the words never disagree with the figure."""
    shown = round(rating_pct)
    if shown > HIGHEST:
        return _("No tested pump rates so high, so a number is likely off. Do not rely on this.")
    if shown < LOWEST:
        return _("Few pumps are so poor: recheck the numbers and get a pump test before spending.")
    if rating_pct >= 100:
        return _("It meets the standard, so a repair would save no fuel.")
    if shown >= GOOD_RATING_PCT:
        return _("That is good. Check again next season.")
    if shown >= WATCH_RATING_PCT:
        return _("Fair: watch it, and test before you spend.")
    return _("Get a pump test first.")


def repair_budget(excess_cost: float | None, values: Values) -> float | None:
    if excess_cost is None:
        return None
    return affordable_investment(excess_cost, values["years"], values["interest_pct"])


def repair_pays(budget: float | None, values: Values) -> list[Text]:
    if not budget:
        return []
    text = _("A repair pays if it costs under {budget} ({terms}).")
    return [text.fill(budget=dollars(budget), terms=terms(values))]


def standard_line(fuel: str) -> Line:
    unit = _("water hp-hours per {unit}", unit=unit_name(fuel))
    return Line(_("Nebraska standard"), number(FUELS[fuel].criteria_whp_hours), unit)


def budget_lines(budget: float | None, values: Values) -> list[Line]:
    if not budget:
        return []
    factor = present_worth_factor(values["years"], values["interest_pct"])
    label = _(
        "Repair budget (extra x {factor}, {terms})", factor=number(factor, 4), terms=terms(values)
    )
    return [Line(label, dollars(budget))]


def facts(rating_pct: float, **others: float | None) -> dict[str, Answer]:
    """What later flows may build on; nothing from a rating that is not believed."""
    if not is_believable(rating_pct):
        return {}
    known = {"rating_pct": round(rating_pct, 1), **others}
    return {key: Answer(value) for key, value in known.items() if value is not None}
