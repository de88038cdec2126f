"""A guess of `roles` as moves, or as a question to the farmer."""

from typing import NamedTuple

from msgspec.structs import replace

from flows.calculators.repair import QUOTE
from flows.fields.head import WELL_DEPTH
from flows.fields.money import TERM_KEYS
from flows.moves import Correct, Heard, Move, Start, Tell, Unclear, WhatIf
from flows.record import scenarios
from flows.state import Answer, Doubt, Option
from flows.text import Text, _
from flows.understanding import quotes, what_ifs
from flows.understanding.changes import fuels_named
from flows.understanding.quantities.measuring import measure
from flows.understanding.roles.guessing import MOST_AMOUNTS, Guess
from flows.understanding.roles.options import FIELDS, KEYS, Kind, Moment, Role
from flows.understanding.roles.signs import Amount, Signs
from flows.understanding.scanning import scan
from flows.understanding.situation import Situation

_OUR_DOLLARS = ("standard_cost", "excess_cost", "affordable_repair", "annual_repair_cost")
OF_A_QUOTE = frozenset({QUOTE.key, *TERM_KEYS})
_TOTALS = frozenset({"bill", "fuel_used"})
_WORDING = {
    Kind.FIX: (_("Change this season to {answers}?"), _("correct this season to {answers}")),
    Kind.WHAT_IF: (_("Try {answers}, as a what-if?"), _("what if {answers}")),
    Kind.RECHECK: (_("Rate the same fuel with {answers}?"), _("rate the same fuel with {answers}")),
    Kind.QUOTE: (_("Work it out for {answers}?"), _("work it out for {answers}")),
}


class Proposal(NamedTuple):
    kind: Kind
    answers: dict[str, Answer]
    quoted: str = ""  # the work that a quote names


def signs_of(text: str, at: Situation) -> Signs | None:
    """None unless a season's rating, or a quote for it, is the last thing that we gave."""
    if not (at.has_result and (at.flow.rates_pump or at.flow.follows)):
        return None
    found, season = scan(text, "changes", at.language), at.record.season
    if len(found.numbers) > MOST_AMOUNTS + 1:  # two may turn out to be one range
        return None
    if season is None or at.record.rating is not season or not season.figures["actual_cost"]:
        return None
    now = at.record.figures() | {key: at.values[key] for key in at.values if key in OF_A_QUOTE}
    now.setdefault("bill", now["actual_cost"])
    now.setdefault("fuel_used", now["actual_cost"] / now["price"])
    held = {key: now[key] for keys in KEYS.values() for key in keys if now.get(key)}
    held["rating_pct"] = round(now["rating_pct"])
    assert at.run and at.run.result
    ours = [(at.run.result.figures | now).get(name) for name in _OUR_DOLLARS]
    supposed = {key: each.value for key, each in at.state.supposed.items()}
    moment = Moment(
        season.fuel,
        held,
        (*(each for each in ours if each), *at.state.supposed_dollars),
        {key: value for key, value in supposed.items() if not isinstance(value, str)},
    )
    price, scale = season.answers.get("price"), FIELDS["price"].scale_for(season.fuel)
    if price and scale and price.unit.endswith("/dth"):
        moment = moment._replace(price_size=scale.units["usd/dth"])
    fuels = fuels_named(found, season.fuel)
    return Signs(text, at.language, moment.with_fuel(fuels[-1] if fuels else season.fuel))


def can_act_on(guess: Guess, signs: Signs, at: Situation) -> bool:
    """The samples hold no change of fuel but for a what-if, and price gas by no therm or ccf."""
    price = at.record.values.answers.get("price")
    if (
        "price" in guess.figures
        and price
        and price.unit.partition("/")[2] not in ("", "mcf", "dth")
    ):
        return False
    is_of_the_setting = WELL_DEPTH.key in at.read(signs.changes.text).topics
    if guess.kind is Kind.WHAT_IF and is_of_the_setting and not signs.changes.has("lift_ft"):
        return "lift_ft" not in guess.figures  # setting the bowls deeper changes no lift
    if signs.moment.fuel != at.record.values.fuel and guess.kind is not Kind.NONE:
        return guess.kind is Kind.WHAT_IF and "price" in guess.figures
    if guess.kind is Kind.WHAT_IF and guess.figures.keys() == {"flow_gpm"}:
        return True
    is_supposed = guess.kind in (Kind.WHAT_IF, Kind.EITHER)
    return not is_supposed or guess.figures.keys() <= set(scenarios.CHANGEABLE)


def of_guess(guess: Guess, signs: Signs, at: Situation) -> Proposal:
    answers = {}
    for role, amount in zip(guess.roles, signs.amounts, strict=True):
        if role.key in guess.figures:
            answers[role.key] = _answer(role, amount, guess, signs)
    if (fuel := signs.moment.fuel) != at.record.values.fuel:
        answers["fuel"] = Answer(fuel, fuel)
    return Proposal(guess.kind, answers, quotes.work_named(signs.quotes))


def _answer(role: Role, amount: Amount, guess: Guess, signs: Signs) -> Answer:
    field, value, fuel = FIELDS[role.key], guess.figures[role.key], signs.moment.fuel
    if guess.kind is Kind.FIX:  # with the span of "about"
        for answer, _shown in measure(field, amount.quantity, fuel, loose=True).readings:
            if answer.value == value:
                return answer
    scale = field.scale_for(fuel)
    assert scale
    is_moved = guess.kind is Kind.WHAT_IF and role.times
    moved = "" if not is_moved else "step" if role.plus else "share"
    words = signs.changes.text[amount.start : amount.end][:80]
    return Answer(value, words, fuel_unit=scale.fuel_unit, moved=moved)


def moves_for(proposal: Proposal, at: Situation) -> list[Move]:
    kind, answers, quoted = proposal
    if kind is Kind.FIX:
        heard = Heard(answers, withdrawn=list(_displaced(answers, at)))
        return [Correct(heard, of_parent=not at.flow.rates_pump)]
    if kind is Kind.EITHER:
        return [what_ifs.correction_or_what_if(answers, at.record.values.fuel)]
    if kind is not Kind.QUOTE:
        return [WhatIf(answers, in_flow=kind is Kind.RECHECK)]
    promised = {key: each for key, each in answers.items() if key not in OF_A_QUOTE}
    told = {key: each for key, each in answers.items() if key in OF_A_QUOTE}
    supposed: list[Move] = [WhatIf(promised)] if promised else []
    if not (promised or QUOTE.key in told) or (at.flow.follows and not (promised or quoted)):
        return [Tell(Heard(told))]
    if QUOTE.key in at.values:
        told.setdefault(QUOTE.key, replace(at.values.answers[QUOTE.key], replaced=()))
    start = Start("repair", Heard(told), quoted="" if promised else quoted)
    return [*supposed, start] if QUOTE.key in told else supposed


def _displaced(answers: dict[str, Answer], at: Situation) -> tuple[str, ...]:
    """A new total takes the old one's place, whether that was in dollars or in fuel."""
    told = at.record.values.answers
    if _TOTALS.isdisjoint(answers) or "price" not in told:
        return ()
    return (*sorted(_TOTALS & told.keys() - answers.keys()), "other_load")


def confirm(proposal: Proposal, at: Situation) -> Move:
    if proposal.kind is Kind.EITHER:
        return moves_for(proposal, at)[0]
    prompt = _WORDING[proposal.kind][0].fill(answers=_shown(proposal, at))
    return Unclear(Doubt(prompt, (_option(proposal, _("Yes"), at),), yes_no=True))


def choose(rivals: list[Proposal], at: Situation) -> Move:
    if rivals[0].kind is Kind.EITHER:
        return confirm(rivals[0], at)
    options = (
        _option(each, _WORDING[each.kind][1].fill(answers=_shown(each, at)), at) for each in rivals
    )
    return Unclear(Doubt(_("Which do you mean?"), (*options, Option(_("neither")))))


def _option(proposal: Proposal, label: Text, at: Situation) -> Option:
    kind, answers, quoted = proposal
    if kind is Kind.FIX:
        return Option(label, answers, _displaced(answers, at), action="correct")
    if kind is not Kind.QUOTE:
        return Option(label, answers, action="what_if" if kind is Kind.WHAT_IF else "recheck")
    if isinstance(moves_for(proposal, at)[0], Tell):
        return Option(label, answers)
    last = {key: each for key, each in at.values.answers.items() if key == QUOTE.key}
    return Option(label, last | answers, action="quote", target=quoted)


def _shown(proposal: Proposal, at: Situation) -> list[Text]:
    answers = proposal.answers
    fuel = str(answers["fuel"].value) if "fuel" in answers else at.record.values.fuel
    return [FIELDS[key].show(each.value, fuel, each.fuel_unit) for key, each in answers.items()]
