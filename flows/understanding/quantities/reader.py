"""The one reader of answers, for every flow and every spreadsheet cell."""

import re

from flows.definition import Flow
from flows.state import Answer
from flows.text import _
from flows.understanding.quantities import footing
from flows.understanding.quantities.choices import (
    place_choices,
)
from flows.understanding.quantities.digits import read_digits
from flows.understanding.quantities.evidence import is_typical
from flows.understanding.quantities.findings import Context, Reading
from flows.understanding.quantities.footing import Footing
from flows.understanding.quantities.hedges import calls_for_caution, clause
from flows.understanding.quantities.judging import is_scenery, judge
from flows.understanding.quantities.lexicon import UNKNOWN, Word, lexicon
from flows.understanding.quantities.listing import LEAST_SEASON_GAL
from flows.understanding.quantities.measuring import Fit, measure
from flows.understanding.quantities.mentions import Mention
from flows.understanding.quantities.numbers import Number, read_numbers
from flows.understanding.quantities.placing import Candidate, Placement
from flows.understanding.quantities.ranges import join_spans, marked
from flows.understanding.quantities.surveying import survey
from flows.understanding.quantities.tokens import tokenize

WHOLE_TEXT = 3  # this many values at once describe a pump rather than answer a question

_ONLY_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)*")


def read(text: str, context: Context) -> Reading:
    """What a text says, given the open question and the answers so far."""
    if quick := _read_plain_number(text, context):
        return quick
    if (surveyed := survey(text, context)) is None:
        too_many = _("That is more numbers than I can sort out. Send one pump at a time.")
        return Reading(problems=[too_many], has_numbers=True)
    text, words, reading, every, as_answer, named, fuel, fuels, year, evidence = surveyed
    placed = footing.sift(every, as_answer, evidence)
    reading.set_aside = len(every) - len(placed)
    reading.is_plain = len(every) == 1 or (
        reading.is_terse and not any(mention.is_bare for mention, _found in every)
    )
    placed = _without_asides(placed, context)
    _distrust_lone_survivor(placed)
    _distrust_a_part(placed)
    is_priced_by_totals = _weigh_a_receipt(placed, context)
    firm = reading.is_correction or len(placed) >= WHOLE_TEXT
    judge(placed, reading, context, firm)
    _doubt_early_gallons(placed, reading, context)
    _leave_out_charges_on_top(words, reading, context)
    if (
        is_priced_by_totals
        and reading.answers.keys() >= {"bill", "fuel_used"}
        and context.values.fuel == "electricity"
    ):
        reading.answers["priced_by"] = Answer("bill", "bill")
    if not context.flow.pairs and any(context.flow.fields[k].cues.scope for k in reading.keys if k):
        named.pop("fuel", None)  # the fuels only said what the prices were for
    if reading.problems:
        named = {
            key: found for key, found in named.items() if not context.flow.fields[key].is_numeric
        }
    implied = reading.answers.get("fuel") if not fuel else None
    if implied and fuels and implied.value not in fuels:
        del reading.answers["fuel"]
    footings = {
        key: footing.of_choice(found[0][0], key, every, evidence) for key, found in named.items()
    }
    named = {key: found for key, found in named.items() if footings[key] is not Footing.NONE}
    unsure = _doubts_choices(words) or any(footings[key] is Footing.SHAKY for key in named)
    place_choices(text, named, reading, context, firm or not placed, unsure)
    # The year of "drilled in 2019" is no season; that of "14 inches in 2025" is.
    fields = [context.flow.fields[key] for key in reading.keys if key]
    alone = len(words) <= 3 and not (fields or evidence.foreign)
    is_recent = year is not None and year.year >= context.this_year - 1
    if year and (
        (year.is_season and evidence.foreign <= len(fields))
        or alone
        or (any(field.season_total for field in fields) and (reading.is_terse or is_recent))
    ):
        reading.season = year.year
    return reading


def _doubt_early_gallons(placed: list[Placement], reading: Reading, context: Context) -> None:
    """Before the flow is given, "700 gallons" is as often said of a minute as of a season."""
    amount, flow = reading.answers.get("fuel_used"), context.flow.fields.get("flow_gpm")
    told = {*reading.keys, *context.values.known}
    if not (amount and flow and flow.scale) or told & {"acre_inches", "price"}:
        return
    is_unnamed = any(
        m.labels is None and not m.hints and m.quantity.unit == "gal" for m, _found in placed
    )
    is_open = "flow_gpm" not in told and not (context.asked and context.asked.name == "bill")
    is_open &= "depth_in" not in told or (
        len(placed) > 1 and float(amount.value) < LEAST_SEASON_GAL
    )
    if is_unnamed and is_open and flow.scale.is_usual(float(amount.value)):
        del reading.answers["fuel_used"]
        as_flow = Answer(amount.value, amount.words)
        reading.ask_whether(
            _("Do you mean {value}?", value=flow.show(amount.value)), flow.key, as_flow
        )


def _leave_out_charges_on_top(words: list[Word], reading: Reading, context: Context) -> None:
    """Charges that were billed on top, or taken out already, are no part of the bill he gave."""
    said = next((word for word in words if word.is_a("on top")), None)
    is_asked = context.asked is not None and context.asked.key == "fixed_charges"
    if said and "bill" not in reading.keys and (is_asked or "fixed_charges" in reading.keys):
        reading.doubts = [doubt for doubt in reading.doubts if doubt.key != "fixed_charges"]
        reading.answers["fixed_charges"], reading.problems = Answer(0, said.text), []


def opens_with_a_number(text: str, flow: Flow, language: str) -> bool:
    items = join_spans(read_numbers(lexicon(flow, language).words(text, tokenize(text)), language))
    return any(isinstance(item, Number) for item in items[: 1 + marked(items, 0, "about")])


def _read_plain_number(text: str, context: Context) -> Reading | None:
    """Most texts are one ordinary number, which needs none of the stages."""
    field = context.asked.field if context.asked else None
    scale = field.scale_for(context.values.fuel) if field else None
    if not (field and scale and _ONLY_DIGITS.fullmatch(text)):
        return None
    quantity = read_digits(text, context.language)
    quantity.words = text
    measured = measure(field, quantity, context.values.fuel, loose=True)
    if quantity.flaw or measured.fit != Fit.USUAL:
        return None
    answer: Answer = measured.readings[0][0]
    return Reading({field.key: answer}, has_numbers=True, is_bare=True, is_terse=True)


def _doubts_choices(words: list[Word]) -> bool:
    """As in "anything but diesel" and "we don't have electric"."""
    first = next((at for at, word in enumerate(words) if word.sense.choices), 0)
    negated = any(word.is_a("negation") for word in clause(words[:first][::-1]))
    # "It drops when the other well runs" names no nozzles.
    is_double = len(words) > 2 and any(word.is_a("two senses") for word in words)
    return negated or is_double or (len(words) < 20 and calls_for_caution(words))


def _without_asides(placed: list[Placement], context: Context) -> list[Placement]:
    """Beside the open question's answer: "locked in for 2 years", "from all 6 invoices"."""
    if len(placed) != 2 or context.asked is None:
        return placed
    for (answer, found), (other, other_found) in (placed, placed[::-1]):
        if len(found) != 1 or found[0].field.key not in context.asked.keys or other.labels:
            continue
        is_aside = bool(other_found) and all(each.field.cues.often_an_aside for each in other_found)
        if is_aside or (answer.quantity.unit and _counts_things(other)):
            return [(answer, found)]
    return placed


def _counts_things(mention: Mention) -> bool:
    """As "6 invoices" does; but "8 truckloads of" multiplies what follows."""
    after = mention.gap_after
    is_plural = bool(after) and after[0].sense is UNKNOWN and after[0].text.endswith("s")
    multiplies = any(word.text in ("of", "at", "x", "@") for word in after[1:2])
    return mention.is_bare and mention.quantity.value < 30 and is_plural and not multiplies


def _distrust_lone_survivor(placed: list[Placement]) -> None:
    """In "80% of 160" or "2 pivots of 130", the number we can place is not the answer."""

    def is_placed(found: list[Candidate]) -> bool:
        return len(found) == 1 and found[0].measure.fit > Fit.IMPOSSIBLE

    if len(placed) != 2:
        return
    for (mention, found), (other, other_found) in (placed, placed[::-1]):
        several_plants = other.quantity.unit == "plants" and other.quantity.value > 1
        several_plants &= not any(w.is_a("in all") for w in (*mention.gap, *mention.gap_after))
        stray = not is_placed(other_found) and not is_scenery(other, other_found)
        guessed_at = other.is_bare and other.quantity.unsure and bool(placed[1][0].gap)
        guessed_at &= not (is_placed(other_found) and _is_a_bill_beside_a_price(found, other_found))
        if is_placed(found) and (several_plants or stray or guessed_at):
            mention.quantity.unsure = True


def _distrust_a_part(placed: list[Placement]) -> None:
    """A total may be only a part, where a number of its size beside it has no place."""
    strays = [m.quantity.value for m, found in placed if m.is_bare and not found]
    for mention, found in placed:
        size = mention.quantity.value
        if any(each.field.key in ("bill", "fuel_used") for each in found):
            mention.quantity.partial |= any(size / 5 < each < size * 5 for each in strays)


def _is_a_bill_beside_a_price(found: list[Candidate], other: list[Candidate]) -> bool:
    is_a_price = any(each.measure.scale and each.measure.scale.is_price for each in found)
    return is_a_price and other[0].field.season_total and is_typical(other[0])


def _weigh_a_receipt(placed: list[Placement], context: Context) -> bool:
    """At the price, "$1,650 for 500 gallons" may be one delivery. True for a season's totals."""
    scale = context.asked.field.scale_for(context.values.fuel) if context.asked else None
    totals = [
        (m, found[0]) for m, found in placed if len(found) == 1 and found[0].field.season_total
    ]
    if not (scale and scale.is_price and len(totals) == len(placed) == 2):
        return False
    is_a_season = any(is_typical(candidate) for _mention, candidate in totals)
    for mention, _candidate in totals:
        mention.quantity.partial |= not is_a_season
    return is_a_season
