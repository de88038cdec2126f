"""A price for work, in any words: "they want 9000 to rebuild it"."""

from flows.advice.matching import FLOW_PREFIX
from flows.calculators import FLOWS
from flows.calculators.repair import QUOTE, SAVING_FROM
from flows.definition import Field
from flows.fields.head import PRESSURE
from flows.fields.money import RATING
from flows.moves import Heard, Move, Remark, Tell, WhatIf
from flows.state import Answer, Doubt, Option
from flows.text import _, dollars
from flows.understanding import questions, starts
from flows.understanding.expecting import by_our_figures
from flows.understanding.quantities.measuring import measure
from flows.understanding.quantities.numbers import Number
from flows.understanding.scanning import Scan, says, scan
from flows.understanding.situation import Situation

_LEAST_QUOTE = 100  # dollars
_LEAST_RATING = 50  # a smaller percentage is the interest
_REPAIR = FLOW_PREFIX + "repair"
_WORK = ("pump work", "pressure work", "well work", "equipment", "mending", "other work")


def find(text: str, at: Situation) -> list[Move]:
    if not at.has_result and at.run is not None:
        return []
    found = scan(text, "quotes", at.language)
    if found.foreign and at.is_elsewhere(text):
        return []
    amounts = [
        number
        for number in _in_units(found, "", "usd")
        if number.quantity.value >= _LEAST_QUOTE and not number.quantity.flaw
    ]
    if not amounts and at.values.has(QUOTE.key):
        return _about_the_last_quote(found, at)
    if "repair_budget" in by_our_figures(text, at.record.figures()) and (
        "?" in text or (questions.split(text, at)[1] and not found.has("pays"))
    ):
        return []
    if not (0 < len(amounts) <= 2 and _is_a_quote(found, at)):
        return []
    if not found.has("offer", "pays", "quote") and _asks_something_else(text, at):
        return []
    if found.has("power work") and not (found.has("pump work") or at.flow.quote_key):
        return _for_a_switch(found, amounts, at)
    is_his_own = (
        at.values.has(QUOTE.key) and len(found.numbers) == 1 and not found.has("helps pay", "half")
    )
    if found.has("helps pay", "i pay") and not is_his_own:
        return _own_share(found, amounts[0].quantity.value, amounts[1:], at)
    promised = _promised(found, at)
    terms = [n for n in _in_units(found, "yr", "pct") if n not in promised.values()]
    others = [n for n in found.numbers if n not in (*amounts, *terms, *promised.values())]
    is_two_jobs = len(amounts) > 1 and not found.has(*_WORK, "labor", "quote")
    if is_two_jobs or any(n.written.isdigit() or n.quantity.value > 3 for n in others):
        return []
    total = sum(each.quantity.value for each in amounts)
    words = found.words_of(amounts[0]) if len(amounts) == 1 else f"${total:.2f}"
    quoted = work_named(found)
    if at.flow.quote_key and quoted in ("", "equipment", "mending") and not found.has("mending"):
        # That flow judges a price by its own terms.
        return [Tell(Heard({at.flow.quote_key(at.values): Answer(total, words)}))]
    told = [words, *map(found.words_of, terms), *["0% interest"] * found.has("no interest")]
    move = starts.start(FLOWS["repair"], " ".join(told), at)
    move.quoted = "" if RATING in promised else quoted
    if len(amounts) > 1 and not found.has("labor"):
        move.heard.answers.pop(QUOTE.key, None)
        move.heard.doubts = [_which_amount(found, amounts)]
    readings = {
        f.key: measure(f, found.quantity(n), "", loose=False).readings for f, n in promised.items()
    }
    changes = {key: each[0][0] for key, each in readings.items() if each}
    if not changes and (share := _share_saved(found)):
        return [*_saving_only(share, at), move]
    return [WhatIf(changes), move] if changes else [move]


def _about_the_last_quote(found: Scan, at: Situation) -> list[Move]:
    """Who pays it, how much of the waste it would save, or what work it is for."""
    if found.has("helps pay", "i pay"):
        return _own_share(found, at.values[QUOTE.key], [], at)
    again = starts.start(FLOWS["repair"], f"${at.values[QUOTE.key]:.2f}", at)
    if supposed := _saving_only(_share_saved(found), at):
        return [*supposed, again]
    is_of_the_pump = found.has("pump work", "the pump") and not found.has("pressure work")
    was_of_a_change = at.values.chosen.get(SAVING_FROM.key) in ("change", "low pressure")
    if is_of_the_pump and was_of_a_change and not (found.numbers or found.foreign):
        again.quoted = "pump"
        return [again]
    return []


def _share_saved(found: Scan) -> float:
    """The half of "if it only saves half"; 0 where the text has none."""
    if not found.has("wins back"):
        return 0
    shares = [n.quantity.value for n in found.numbers if n.quantity.value < 1]
    return 0.5 if found.has("half") else shares[0] if shares else 0


def _saving_only(share: float, at: Situation) -> list[Move]:
    """The what-if of the rating at which that share of the waste is saved."""
    now = at.record.figures()
    if not (share and at.record.basis and now.get("recoverable_cost")):
        return []
    rating = 100 * now["standard_cost"] / (now["actual_cost"] - share * now["recoverable_cost"])
    return [WhatIf({RATING.key: Answer(round(rating, 1), RATING.key)})]


def _for_a_switch(found: Scan, amounts: list[Number], at: Situation) -> list[Move]:
    """The price of the fuel that was just compared is judged over the equipment's life."""
    tried = at.state.last_explored.answers if at.state.last_explored else {}
    present = at.record.expanded.get("fuel")
    prices = {key: each for key, each in at.values.answers.items() if key.startswith("price_")}
    if "fuel" in tried and "price" in tried:
        prices = {f"price_{tried['fuel'].value}": tried["price"]}
    others = [key for key in prices if present and key != f"price_{present.value}"]
    if present is None or len(others) != 1 or (len(amounts) > 1 and not found.has("labor", "and")):
        return []
    other = others[0].removeprefix("price_")
    move = starts.switch_to(Answer(other, other), at)
    cost = Answer(sum(n.quantity.value for n in amounts), " + ".join(map(found.words_of, amounts)))
    move.heard.answers |= {others[0]: prices[others[0]], f"investment_{other}": cost}
    return [move]


def _promised(found: Scan, at: Situation) -> dict[Field, Number]:
    """The rating or the pressure that the work is to bring."""
    if at.record.basis is None:
        return {}
    ratings = [n for n in _in_units(found, "pct", "") if _LEAST_RATING <= n.quantity.value <= 110]
    ratings = [n for n in ratings if found.unit_of(n) or says(found.before(n)[-1:], "to")]
    pressures = _in_units(found, "psi") if found.has("pressure work") else []
    if pressures:
        return {PRESSURE: pressures[0]}
    return {RATING: ratings[0]} if ratings and not found.has("pressure work") else {}


def _which_amount(found: Scan, amounts: list[Number]) -> Doubt:
    """Two amounts may be two bids, or two parts of one."""
    values = [each.quantity.value for each in amounts]
    options = [
        Option(QUOTE.show(value), {QUOTE.key: Answer(value, found.words_of(each))})
        for value, each in zip(values, amounts, strict=True)
    ]
    both = _("{value} in all", value=dollars(sum(values)))
    options.append(Option(both, {QUOTE.key: Answer(sum(values), dollars(sum(values)))}))
    return Doubt(_("Which should I judge?"), tuple(options), QUOTE.key)


def _own_share(found: Scan, quote: float, rebates: list[Number], at: Situation) -> list[Move]:
    """As in "7500, but the district pays half"."""
    shares = [n.quantity.value / 100 for n in _in_units(found, "pct")]
    shares += [0.5] * (found.has("half") or any(n.quantity.value == 0.5 for n in found.numbers))
    parts = [*(quote * share for share in shares), *(each.quantity.value for each in rebates)]
    if len(parts) != 1 or parts[0] >= quote:
        return [Remark(_("Text what you would pay yourself, like REPAIR 4000."))] * (not at.asked)
    own = parts[0] if found.has("i pay") and not found.has("helps pay") else quote - parts[0]
    move = starts.start(FLOWS["repair"], f"${own:.2f}", at)
    move.quoted = work_named(found)
    said = _("Your share of {quote} is {own}.", quote=dollars(quote), own=dollars(own))
    return [Remark(said), move]


def _asks_something_else(text: str, at: Situation) -> bool:
    """As "new pump, how can it not be 100" does."""
    if not questions.split(text, at)[1]:
        return False
    verdict, names = at.match(text)
    return verdict == "sure" and "repair" not in names[0] and names[0] != FLOW_PREFIX + "save"


def work_named(found: Scan) -> str:
    if found.has("pump work"):
        return "pump"
    if found.has("pressure work"):
        return "pressure"
    if found.has("well work", "equipment"):
        return "well" if found.has("well work") else "equipment"
    return "mending" if found.has("mending", "pump people") else ""


def _in_units(found: Scan, *units: str) -> list[Number]:
    return [number for number in found.numbers if found.unit_of(number) in units]


def _is_a_quote(found: Scan, at: Situation) -> bool:
    tried = at.state.last_explored.answers if at.state.last_explored else {}
    is_a_switch = (
        found.has("power work")
        and not at.flow.quote_key
        and ("fuel" in tried or at.flow.name == "fuels")
    )
    work, offer = found.has(*_WORK) or is_a_switch, found.has("offer", "pays")
    is_chatty = found.foreign > found.has("pump work", "helps pay") + (work and offer)
    if is_chatty and not (found.has("pump work") and _REPAIR in at.match(found.text).names):
        return False
    if not (work or found.has("quote")):
        return _is_a_bare_price(found, at)
    is_rated = bool(at.record.rating or at.state.last_explored)
    return (work and offer) or (is_rated and (at.has_result or found.has("pump work")))


def _is_a_bare_price(found: Scan, at: Situation) -> bool:
    """ "They want 9000" names no work, so it must be nothing else: no fact, and no small talk."""
    if not (at.has_result and (at.record.rating or at.state.last_explored)):
        return False
    if at.read(found.text).answers.keys() - {QUOTE.key} and not found.has("pays"):
        return False
    is_a_new_bid = found.has("pays") or (at.values.has(QUOTE.key) and found.has("offer"))
    is_shared = found.has("helps pay", "i pay")
    return is_a_new_bid or is_shared or _REPAIR in at.match(found.text).names[:1]
