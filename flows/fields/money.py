"""Loan terms, and what it costs to pump."""

from dataclasses import replace

from flows.definition import Choice, Cues, Field, Rule, Scale, Slip, Values
from flows.fields.fuel import ASK_FUEL, ASK_PRICE, MONEY
from flows.state import Line
from flows.text import Text, _, dollars, number, unit_price
from flows.units import only
from pumping.rating import BELIEVABLE_RATING_PCT, cost_per_acre_foot_foot

DOLLARS = {"usd": 1.0}
PERCENT = {"pct": 1.0}


def money(shown: Text, usual: tuple[float, float], possible: tuple[float, float]) -> Scale:
    return Scale(shown, DOLLARS, usual, possible, digits=dollars)


YEARS = Field(
    "years",
    _("term"),
    Scale(_("{value}-yr term"), only("yr", "month"), (1, 30), (0.25, 50), is_chosen=True),
    carries_over=True,
)
INTEREST = Field(
    "interest_pct",
    _("interest"),
    Scale(
        _("{value}% interest"), PERCENT, (1, 20), (0, 40), slips=(Slip(("",), 100),), is_chosen=True
    ),
    choices=(Choice(0, _("none"), listed=False),),
    carries_over=True,
    cues=Cues(beside=("years",)),
)
TERMS = (YEARS, INTEREST)
TERM_KEYS = frozenset(field.key for field in TERMS)
UNASKED_TERMS = tuple(field.cued(often_an_aside=True) for field in TERMS)

RATING = Field(
    "rating_pct",
    _("rating"),
    Scale(
        _("{value}% rating"),
        PERCENT,
        BELIEVABLE_RATING_PCT,
        (5, 150),
        digits=lambda value: number(value, 2),
    ),
    carries_over=True,
    measure=_("Get a pump test to narrow it."),
)
LABELLED_RATING = RATING.cued(needs_label=True)

UNIT_COST = Field(
    "unit_cost",
    _("pumping cost"),
    Scale(
        _("{value} per acre-foot per foot"),
        {f"{top}/acft/ft": size for top, size in (MONEY | {"": 1}).items()},
        (0.03, 1),
        (0.005, 5),
        loose_units=MONEY,
        slips=(Slip(("", "/acft/ft"), 0.01),),
        digits=unit_price,
    ),
)

# For flows that need only what pumping costs: from the fuel and its price, or given outright.
COST_QUESTIONS = (
    replace(
        ASK_FUEL,
        help=_(
            "Text the name or its number. Or text your pumping cost, like 20 cents per ac-ft "
            "per ft."
        ),
        settled_by=("unit_cost",),
    ),
    replace(ASK_PRICE, ways=((UNIT_COST,),), settled_by=("unit_cost",)),
)
UNIT_COST_RULE = Rule(
    "unit_cost",
    ("fuel", "price"),
    lambda v: cost_per_acre_foot_foot(v.fuel, v["price"], v.get("rating_pct", 100)),
)


def terms(values: Values) -> Text:
    return terms_in_words(values["years"], values["interest_pct"])


def terms_in_words(years: float, interest_pct: float) -> Text:
    if years == 1:
        return _("1 yr at {rate}%", rate=number(interest_pct))
    return _("{years} yrs at {rate}%", years=number(years), rate=number(interest_pct))


def cost_basis(values: Values) -> list[Text]:
    """The assumption behind a pumping cost that was worked from the fuel's price."""
    if "unit_cost" in values.answers:
        return []
    return [_("Assumes the pump rates {rating}%.", rating=number(values.get("rating_pct", 100), 2))]


def unit_cost_line(values: Values) -> Line:
    return Line(_("Cost to lift an acre-foot one foot"), unit_price(round(values["unit_cost"], 3)))
