"""Stages 1 to 9 in order: all that a text could be saying, before any of it is believed."""

import re
from typing import NamedTuple

from flows.understanding.quantities.choices import (
    Named,
    find_choices,
    meant,
    scope_mentions,
    take_numbered_choice,
)
from flows.understanding.quantities.combining import combine
from flows.understanding.quantities.evidence import Evidence
from flows.understanding.quantities.findings import Context, Reading
from flows.understanding.quantities.hedges import clause, weigh
from flows.understanding.quantities.kinds import is_terse
from flows.understanding.quantities.lexicon import Word, lexicon
from flows.understanding.quantities.listing import place_listed
from flows.understanding.quantities.mentions import Mention, attach, split_at_numbers
from flows.understanding.quantities.numbers import read_numbers
from flows.understanding.quantities.placing import Placement, Placer
from flows.understanding.quantities.ranges import Year, drop_names_and_years, join_spans
from flows.understanding.quantities.tokens import tokenize

MOST_NUMBERS = 30

_ROUND_THOUSANDS = re.compile(r"[0-9]+,[0-9]{2}0")
_INLINE_LIST_NUMBER = re.compile(r"(?<!\S)[0-9]\)")
_LIST_NUMBER = re.compile(r"(?m)^[ \t]*[0-9]{1,2}[.)](?=[ \t]+\S)")


class Survey(NamedTuple):
    text: str  # without a list's numbering
    words: list[Word]
    reading: Reading  # so far, of the kind of text that it is
    placed: list[Placement]
    as_answer: Placement | None  # another way to place a lone number
    named: Named
    fuel: str  # that its prices and amounts are of, where that is clear
    fuels: set[float | str]  # that it names
    year: Year | None
    evidence: Evidence


def survey(text: str, context: Context) -> Survey | None:
    """None for a text with too many numbers."""
    text = _without_list_numbers(text)
    words = lexicon(context.flow, context.language).words(text, tokenize(text))
    evidence = Evidence(words, context)
    reading = _kind_of_text(words, evidence, context)
    items = join_spans(read_numbers(words, context.language))
    items, year = drop_names_and_years(items, context.this_year)
    numbers, gaps = split_at_numbers(items)
    reading.has_numbers = bool(numbers)
    for number in () if context.only_asked else numbers:
        # A spreadsheet may pad decimals with zeros, but a person's "8,600" is thousands.
        if _ROUND_THOUSANDS.fullmatch(number.written):
            number.quantity.others = ()
    if len(numbers) > MOST_NUMBERS:
        return None

    named = find_choices(words, context)
    fuels = {choice.value for choice in meant(named.get("fuel", []), context.values.fuel)}
    fuel = str(min(fuels)) if len(fuels) == 1 else "" if fuels else context.values.fuel
    placer = Placer(context, fuel, names_a_fuel=bool(fuels))
    mentions = attach(text, numbers, gaps, placer.best_fit, placer.fitted)
    weigh(mentions, gaps, is_an_answer=context.asked is not None or not context.flow.follows)
    _settle_double_words(mentions, named)
    _drop_choices_that_measure(mentions, named)
    for mention in mentions if len(mentions) > 1 else ():  # "I typed 420, it's 240"
        is_recalled = any(word.is_a("i gave") for word in clause(mention.gap[::-1])[:2])
        mention.is_denied |= is_recalled and mention.quantity.value in context.values.values()
    reading.denied = [mention.quantity.value for mention in mentions if mention.is_denied]
    reading.retracts |= bool(reading.denied)
    if any(value in context.values.values() for value in reading.denied):
        evidence.is_moot = True  # only a correction denies a figure that we hold
    reading.is_correction |= bool(reading.denied)
    mentions = combine(mentions, context)
    reading.is_bare = (
        len(numbers) - len(reading.denied) == len(mentions) == 1
        and mentions[0].labels is None
        and mentions[0].quantity.unit in ("", "usd")
    )
    if (
        context.asked
        and (
            _is_a_pick(words, evidence)
            or (not evidence.foreign and (len(mentions) > 1 or (len(words) < 5 and bool(named))))
        )
        and (picked := take_numbered_choice(mentions, named, context))
    ):
        reading.answers[context.asked.key] = picked
        if context.asked.key == "fuel":
            placer.fuel = fuel = str(picked.value)
    if any(field.cues.scope for field in context.flow.fields.values()):
        fits = [(any(c.field.cues.scope for c in placer.candidates(m)) and not m.is_bare)
                or (m.is_bare and bool(m.hints)) for m in mentions]  # fmt: skip
        scope_mentions(mentions, words, named, fits)
    placed = place_listed(placer.place(mentions), context, fuel)
    as_answer = None if reading.is_terse else placer.as_the_answer(placed)
    return Survey(text, words, reading, placed, as_answer, named, fuel, fuels, year, evidence)


def _is_a_pick(words: list[Word], evidence: Evidence) -> bool:
    """Whether a number would be a choice's, as in "it's 3" but not "ok down in 5"."""
    if any(word.text in "<>" for word in words):
        return False  # "<3"
    return is_terse(words) and (evidence.is_moot or not any(w.is_a("time word") for w in words))


def _kind_of_text(words: list[Word], evidence: Evidence, context: Context) -> Reading:
    first = words[0].sense if len(words) == 1 else None
    return Reading(
        is_correction=any(word.is_a("correction") for word in words),
        retracts=any(word.is_a("meant") for word in words),
        topics=_topics(words, context),
        is_terse=is_terse(words),
        is_a_unit=first is not None and bool(first.unit) and not first.unit_needs_number,
        foreign=evidence.foreign,
        subject=evidence.subject,
    )


def _without_list_numbers(text: str) -> str:
    if len(_LIST_NUMBER.findall(text)) >= 2:
        return _LIST_NUMBER.sub("", text)
    return _INLINE_LIST_NUMBER.sub(",", text) if text.count(")") - text.count("(") > 2 else text


def _topics(words: list[Word], context: Context) -> list[str]:
    """The fields that the words name, by label or by unit, for "what's lift"."""
    topics: list[str] = []
    for word in words[:20]:
        topics += sorted(word.sense.labels)
        if word.sense.unit and not word.sense.unit_needs_number:
            taking = context.flow.fields_taking(word.sense.unit)
            topics += [field.key for field in taking if not field.cues.needs_label][-1:]
    return topics


def _settle_double_words(mentions: list[Mention], named: Named) -> None:
    """With a number, "drops" names no nozzles; but "drops 25" at the pressure is in doubt."""
    for key, found in list(named.items()):
        labels = [frozenset(w.sense.labels) for w, _choices in found if w.is_a("two senses")]
        for mention in mentions:
            if mention.labels in labels:
                mention.quantity.unsure |= not mention.quantity.unit
                named.pop(key, None)


def _drop_choices_that_measure(mentions: list[Mention], named: Named) -> None:
    """ "Inches" may answer "what would you change?", but not as the unit of "12 inches"."""

    def measures(word: Word) -> bool:
        is_hint = all(hint for _key, _index, hint in word.sense.choices)
        return is_hint and any(m.start <= word.start < m.end for m in mentions)

    for key in [key for key, found in named.items() if all(measures(w) for w, _c in found)]:
        del named[key]
