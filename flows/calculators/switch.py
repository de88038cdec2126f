"""SWITCH: two power sources, with their investments (MF-2360)."""

from collections.abc import Iterator
from dataclasses import replace

from flows.definition import Choice, Cues, Field, Flow, Question, Values, always
from flows.fields import head, menu, payback, plant, spans, water
from flows.fields.doubts import choose, impossible
from flows.fields.figures import Figures, as_given
from flows.fields.fuel import ASK_FUEL, FUEL, FUEL_NAMES, ask_price_of, fuel_amount
from flows.fields.money import LABELLED_RATING, TERMS, money, terms_in_words
from flows.fields.payback import Purchase
from flows.state import Answer, Doubt, Line, Option, Result
from flows.text import Text, _, dollars, number
from pumping.finance import affordable_investment, payback_years
from pumping.fuels import FUELS
from pumping.hydraulics import water_hp_hours
from pumping.ownership import default_parts
from pumping.plants import recoverable_cost
from pumping.rating import GOOD_RATING_PCT
from pumping.savings import PowerSource, SourceCost, source_cost

OTHER = replace(FUEL, key="other_fuel", name=_("other fuel"), remembered=False).cued(
    words_of="fuel"
)
_NONE = (Choice(0, _("none")),)


def _questions_about(fuel: str) -> Iterator[Question]:
    name = FUEL_NAMES[fuel]

    def compared(values: Values) -> bool:
        return fuel in (values.fuel, values.chosen.get("other_fuel"))

    yield ask_price_of(fuel, compared)
    yield Question(
        "investment",
        Field(
            f"investment_{fuel}",
            _("{fuel} investment", fuel=name),
            money(_("{value} to set up {fuel}", fuel=name), (300, 300_000), (0, 3_000_000)),
            choices=_NONE,
            cues=Cues(words_of="investment", scope=fuel),
        ),
        _("What would you spend to set up {fuel}? 0 if you have it already.", fuel=name),
        _("Count the motor or engine, drive, panel, tank, and bringing in the power or gas line."),
        _("$20,000"),
        when=compared,
        optional=always,
        insists=True,
    )
    yield Question(
        "hookup",
        Field(
            f"hookup_{fuel}",
            _("{fuel} hookup", fuel=name),
            money(_("{value} a year {fuel} hookup", fuel=name), (10, 40_000), (0, 500_000)),
            choices=_NONE,
            season_total=True,
            cues=Cues(words_of="hookup", needs_label=True, scope=fuel),
        ),
        _("Yearly hookup, demand or meter charges for {fuel}? 0 if none.", fuel=name),
        _("What you pay each year even if the pump never runs. Power is often billed per hp."),
        _("$2,500"),
        when=lambda values: compared(values) and FUELS[fuel].unit != "gal",
        optional=always,
    )


def hookup_is_yearly(values: Values) -> Doubt | None:
    """Farmers also call the one-time cost of the line a hookup."""
    for fuel in FUELS:
        key, amount = f"hookup_{fuel}", values.get(f"hookup_{fuel}")
        if amount and amount == values.get(f"investment_{fuel}"):
            prompt = _("Is the {amount} paid once, or every year?", amount=dollars(amount))
            once = Option(_("once"), {key: Answer(0, "0")})
            return choose(prompt, once, Option(_("every year"), accepts=f"{key} {amount}"))
    return None


def two_fuels(values: Values) -> Doubt | None:
    if not values.fuel or values.fuel != values.chosen.get("other_fuel"):
        return None
    return impossible(_("I need two different fuels to compare."), FUEL, OTHER)


def _sources(values: Values) -> tuple[PowerSource, PowerSource]:
    """The present one, which is the one that needs no setting up, and then the other."""
    first, second = (
        PowerSource(
            fuel,
            values[f"price_{fuel}"],
            values.get(f"investment_{fuel}", 0),
            values.get(f"hookup_{fuel}", 0),
        )
        for fuel in (values.fuel, values.chosen["other_fuel"])
    )
    is_swapped = first.investment and values.get(f"investment_{second.fuel}") == 0
    return (second, first) if is_swapped else (first, second)


def _life(source: PowerSource) -> float:
    return default_parts(source.fuel)["power_unit"].life_years


def _by_mf_2360(values: Values, whp_hours: float) -> dict[str, float]:
    """The bulletin's comparison: both at 100% over one term, the cheaper against the other."""
    term = values["years"], values["interest_pct"]
    costs = {source: source_cost(source, whp_hours, *term) for source in _sources(values)}
    best, other = sorted(costs, key=lambda source: costs[source].total_cost)
    return {
        "energy_saving": costs[other].energy_cost - costs[best].energy_cost,
        "annual_investment": costs[best].investment_cost - costs[other].investment_cost,
        "hookup_saving": other.annual_hookup - best.annual_hookup,
        "net_saving": costs[other].total_cost - costs[best].total_cost,
        **{f"annual_cost_{source.fuel}": cost.total_cost for source, cost in costs.items()},
    }


def _verdict(found: Figures, change: Purchase, old: PowerSource, new: PowerSource) -> Text:
    """Where both must be bought their lives differ, so a payback alone can mislead."""
    if not old.investment or change.cost is None:
        return payback.verdict(found, change)
    least_saving = found.ends("annual_saving", change.sign)[0]
    soonest, latest = found.ends("payback_years")
    is_in_time = least_saving > 0 and 0 < soonest <= latest < change.life_years
    if is_in_time and payback.pays(found, change):
        return payback.verdict(found, change)
    if payback.is_close(found, "gain_over_life", change.noise):
        return _("Over the life of each, it is too close to call.")
    best, sign = (new, 1) if found.value("gain_over_life") > 0 else (old, -1)
    text = _("Over the life of each, the better buy is {fuel}, by {amount} a year.")
    return text.fill(fuel=FUEL_NAMES[best.fuel], amount=found.dollars("gain_over_life", sign))


def _running(found: Figures, costs: dict[PowerSource, SourceCost], sign: int) -> Text:
    """Of the source that the verdict is about. Its parts are rounded first, so that they add up."""
    sources = [*costs][::sign]
    if found.span("annual_saving"):
        saves = found.value("annual_saving", sign) >= 0
        text = (
            _("To run, {fuel} costs {amount} a year less.")
            if saves
            else _("To run, {fuel} costs {amount} a year more.")
        )
        amount = found.dollars("annual_saving", sign if saves else -sign)
        name, hookup = FUEL_NAMES[sources[1].fuel], sources[1].annual_hookup
        if hookup:
            name = _("{fuel} with its {hookup} hookup", fuel=name, hookup=dollars(hookup))
        return text.fill(fuel=name, amount=amount)
    parts, totals = [], []
    for source in sources:
        energy, hookup = round(costs[source].energy_cost), round(source.annual_hookup)
        text = _("{fuel} {cost} + {hookup} hookup") if hookup else _("{fuel} {cost}")
        parts.append(
            text.fill(fuel=FUEL_NAMES[source.fuel], cost=f"${energy:,}", hookup=f"${hookup:,}")
        )
        totals.append(energy + hookup)
    saving = totals[0] - totals[1]
    text = (
        _("A year: {both}, so {amount} less.")
        if saving >= 0
        else _("A year: {both}, so {amount} more.")
    )
    return text.fill(both=parts, amount=f"${abs(saving):,}")


def _is_sound(values: Values) -> bool:
    share = values.get("rating_pct", 100) / plant.attainable_pct(values)
    return round(100 * share) >= GOOD_RATING_PCT


def _basis(found: Figures, is_brief: bool) -> Text:
    """Most poor ratings are the pump's fault, so the new power unit is given the same one."""
    rating = found.inputs.get("rating_pct", 100)
    if _is_sound(found.inputs):
        text = _("Both at {rating}%; leaves out upkeep and future prices.")
    elif is_brief:
        text = _("Both at {rating}%. A repair alone saves up to {amount}.")
    else:
        text = _(
            "Both at {rating}%: new power won't fix a worn pump. A repair alone saves up "
            "to {amount}."
        )
    span = found.span("repair_saving")
    most = spans.ends(span)["high"] if span else dollars(found.value("repair_saving"))
    return text.fill(rating=number(rating, 2), amount=most)


def _next_step(values: Values) -> Text:
    if plant.attainable_pct(values) < 100:
        return _("An engine may need another pump.")
    metered = (each.fuel for each in _sources(values) if FUELS[each.fuel].unit != "gal")
    if any(f"hookup_{fuel}" not in values for fuel in metered):
        return _("No yearly hookup fee counted.")
    if "rating_pct" not in values:
        return _("CHECK finds your rating.")
    return _("Get firm bids.") if _is_sound(values) else _("Get a pump test first.")


def _lines(found: Figures, costs: dict[PowerSource, SourceCost]) -> Iterator[Line]:
    values = found.inputs
    for source, cost in costs.items():
        name, amount = FUEL_NAMES[source.fuel], fuel_amount(cost.fuel_needed, source.fuel)
        yield Line(
            _("Fuel, {fuel} ({amount})", fuel=name, amount=amount), dollars(cost.energy_cost)
        )
        if source.annual_hookup:
            yield Line(_("Hookup, {fuel}", fuel=name), dollars(source.annual_hookup))
        if source.investment:
            lasting = terms_in_words(_life(source), values["interest_pct"])
            label = _("Equipment a year, {fuel} ({terms})", fuel=name, terms=lasting)
            yield Line(label, dollars(cost.investment_cost))
    saving = found.value("annual_saving")
    yield Line(_("Yearly saving, before equipment and upkeep"), dollars(saving))
    if (lost := 1 - values.get("rating_pct", 100) / plant.attainable_pct(values)) > 0:
        old, new = (lost * cost.energy_cost for cost in costs.values())
        yield Line(_("The same, if the power unit is the whole fault"), dollars(saving + new))
        yield Line(_("The same, once the plant is repaired"), dollars(saving + new - old))


def work(values: Values) -> Result:
    whp_hours = water_hp_hours(values["acre_inches"], values["head_ft"])
    rating, interest = values.get("rating_pct", 100), values["interest_pct"]
    old, new = _sources(values)
    costs = {s: source_cost(s, whp_hours, _life(s), interest, rating) for s in (old, new)}
    running = [cost.energy_cost + source.annual_hookup for source, cost in costs.items()]
    saving = running[0] - running[1]
    extra = new.investment - old.investment if f"investment_{new.fuel}" in values else None
    found = Figures(values, **_by_mf_2360(values, whp_hours))
    found |= payback.figures(values, saving, extra, _life(new))
    avoided = costs[old].investment_cost
    found["affordable_investment"] = affordable_investment(
        max(0, saving + avoided), _life(new), interest
    )
    found["repair_saving"] = recoverable_cost(
        costs[old].energy_cost, rating, plant.attainable_pct(values)
    )

    noise = payback.MARGIN * min(running)
    what = _("Going to {choice}", choice=FUEL_NAMES[new.fuel])
    change = Purchase(what, extra, _life(new), noise)
    if old.investment and extra is not None:
        found["gain_over_life"] = costs[old].total_cost - costs[new].total_cost
        dearer = max((new, old), key=lambda s: as_given(values, f"investment_{s.fuel}"))
        sign = 1 if dearer is new else -1
        what = _("The extra for {fuel}", fuel=FUEL_NAMES[dearer.fuel])
        change = Purchase(what, sign * extra, _life(dearer), noise, sign)
        found["payback_years"] = payback_years(max(0, sign * extra), sign * saving)

    term = payback.over_term(found, change)
    summary = [
        _verdict(found, change, old, new),
        *term,
        _running(found, costs, change.sign),
        _basis(found, is_brief=bool(term)),
    ]
    lines = [
        head.head_line(values),
        Line(_("Work done"), number(whp_hours), _("water hp-hours")),
        *_lines(found, costs),
        *payback.lines(found, change),
    ]
    return Result(
        dict(found), summary, lines, found.next_step(change.deciding, _next_step(values), 0)
    )


FLOW = Flow(
    "switch",
    _("SWITCH"),
    _("Changing the power source"),
    menu.POWER,
    questions=(
        replace(ASK_FUEL, prompt=_("What powers it now?")),
        replace(ASK_FUEL, name="other_fuel", field=OTHER, prompt=_("Compare that with what?")),
        replace(water.ASK_FLOW, settled_by=("acre_inches",)),
        head.ASK_LIFT,
        head.ASK_PRESSURE,
        replace(water.ASK_HOURS, settled_by=("acre_inches",)),
        *(question for fuel in FUELS for question in _questions_about(fuel)),
    ),
    work=work,
    extras=(
        head.HEAD,
        water.ACRES,
        water.DEPTH,
        water.VOLUME,
        LABELLED_RATING,
        plant.MOTOR,
        *TERMS,
    ),
    rules=(*head.RULES, *water.RULES),
    checks=(two_fuels, hookup_is_yearly, *head.CHECKS),
    quote_key=lambda values: f"investment_{_sources(values)[1].fuel}",
    measure=_("Change the power source"),
    pairs=(("fuel", "other_fuel"),),
)
