"""REPAIR: does a quote pay (L885, step 6)."""

from flows.definition import Choice, Cues, Field, Flow, Question, Values
from flows.fields import menu, spans, verdicts
from flows.fields.money import TERMS, money, terms
from flows.state import Line, Result
from flows.text import Text, _, dollars, number
from pumping.finance import annual_payment, capital_recovery_factor, payback_years
from pumping.plants import LOW_PRESSURE_PSI

QUOTE = Field(
    "repair_cost",
    _("quote"),
    money(_("{value} repair"), (100, 200_000), (1, 2_000_000)),
    remembered=False,
)
EXCESS = Field(
    "excess_cost",
    _("yearly saving"),
    money(_("{value} a year to save"), (10, 100_000), (0, 2_000_000)),
    season_total=True,
    measure=_("A pump test would settle it."),
    cues=Cues(needs_label=True),
)
SAVING_FROM = Field(
    "saving_from",
    _("saving's source"),
    choices=(
        Choice("check", _("by your season's fuel")),
        Choice("test", _("by your test")),
        Choice("change", _("from that change")),
        Choice("low pressure", _("at {value} psi", value=str(LOW_PRESSURE_PSI))),
    ),
    carries_over=True,
)
_OTHER_TERMS = _("Other terms? Text them, like 5 years 9%.")
_FOR_THE_PUMP = _("If it is for the pump itself, text REBUILD and the amount.")


def _is_for_a_change(values: Values) -> bool:
    is_borrowed = not values.answers[EXCESS.key].words
    return is_borrowed and values.chosen.get("saving_from") in ("change", "low pressure")


def _verdict(values: Values, payment: float, payback: float | None) -> list[Text]:
    saving, span = values["excess_cost"], values.span("margin")
    shown = spans.spoken(saving, values.span("saving"))
    if spans.straddles(span, 0):
        return [_("It may save {saving} a year.", saving=shown), *spans.too_close(values, "margin")]
    if payback is None:
        return [_("There is no fuel to save, so it does not pay in fuel.")]
    if payment >= saving:
        most = values.span("affordable_repair")
        # Rounded down, since rounded up it could reach the quote that it refuses.
        limit = spans.ends((most[1], most[1]))["low"] if most and spans.is_wide(most) else None
        text = _("It saves at most {saving} a year, so it does not pay. The limit is {budget}.")
        budget = limit or dollars(verdicts.repair_budget(saving, values) or 0)
        return [text.fill(saving=shown, budget=budget)]
    text = _("It saves up to {saving} a year, so it is worth it. Payback: {years} yrs.")
    said = [text.fill(saving=shown, years=number(payback, 2))]
    if not _is_for_a_change(values):
        said.append(_("That assumes a full repair and fewer hours: get a pump test first."))
    return said


def work(values: Values) -> Result:
    quote, saving = values["repair_cost"], values["excess_cost"]
    years, interest = values["years"], values["interest_pct"]
    payment, payback = annual_payment(quote, years, interest), payback_years(quote, saving)
    cost = spans.rounded(payment, values.span("annual_repair_cost"))
    summary = [
        _("That costs {payment} a year ({terms}).", payment=cost, terms=terms(values)),
        *_verdict(values, payment, payback),
    ]
    factor = number(capital_recovery_factor(years, interest), 4)
    lines = [
        Line(_("Capital recovery factor ({terms})", terms=terms(values)), factor),
        Line(_("Yearly cost (quote x factor)"), dollars(payment)),
        Line(_("Yearly saving"), dollars(saving)),
    ]
    if payback is not None:
        lines.append(Line(_("Payback, without interest"), number(payback), _("years")))
    return Result(
        figures={
            "annual_repair_cost": payment,
            "payback_years": payback,
            "worthwhile": None if spans.straddles(values.span("margin"), 0) else payment < saving,
            "affordable_repair": verdicts.repair_budget(saving, values),
            "saving": saving,
            "margin": saving - payment,
        },
        summary=summary,
        lines=lines,
        tips=[_FOR_THE_PUMP if values.chosen.get("saving_from") == "change" else _OTHER_TERMS],
    )


FLOW = Flow(
    "repair",
    _("REPAIR"),
    _("Does the repair pay?"),
    menu.PAYBACK,
    questions=(
        Question(
            "repair_cost",
            QUOTE,
            _("What would the repair cost?"),
            _("The dealer's whole quote, with pulling and setting the pump."),
            _("$12,000"),
        ),
        Question(
            "excess_cost",
            EXCESS,
            _("How many dollars of fuel would it save a year? CHECK can work it out."),
            _("That is the fuel the pump wastes now. Text CHECK to find it from your bill."),
            _("$4,000"),
        ),
    ),
    work=work,
    extras=(SAVING_FROM, *TERMS),
    follows=True,
)
