"""Stage 8: words that are answers, such as a fuel or a kind of sprinkler."""

from bisect import bisect
from collections import defaultdict

from flows.definition import Choice
from flows.state import Answer
from flows.text import _
from flows.understanding.quantities.findings import Context, Reading
from flows.understanding.quantities.lexicon import Word
from flows.understanding.quantities.mentions import Mention, is_break
from flows.understanding.quantities.tokens import DIGITS

Named = dict[str, list[tuple[Word, list[Choice]]]]


def find_choices(words: list[Word], context: Context) -> Named:
    """For each field, the words that name its choices. A word such as "gas" names several."""
    named: Named = defaultdict(list)
    hinted: Named = defaultdict(list)
    for at, word in enumerate(words):
        if _leaves_out_charges(words, at) and (field := context.flow.fields.get("fixed_charges")):
            named[field.key].append((word, list(field.choices)))
        if not word.sense.choices or _is_denied(words, at):
            continue
        by_field: dict[tuple[str, bool], list[Choice]] = defaultdict(list)
        for key, index, is_hint in word.sense.choices:
            by_field[key, is_hint].append(context.flow.fields[key].choices[index])
        for (key, is_hint), choices in by_field.items():
            if not is_hint:
                named[key].append((word, choices))
            elif context.asked and key in context.asked.keys and not _opens_a_correction(words, at):
                hinted[key].append((word, choices))
    return hinted | named


def take_numbered_choice(mentions: list[Mention], named: Named, context: Context) -> Answer | None:
    """Read "3" at a list of choices. The number is used up, also beside its word: "3 propane"."""
    if context.asked is None or context.asked.field.is_numeric:
        return None
    listed = [choice for choice in context.asked.field.choices if choice.listed]
    if not mentions or not mentions[0].is_bare:
        return None
    if len(mentions) > 1 and (mentions[0].gap or not any(map(is_break, mentions[1].gap[:1]))):
        return None  # but "2, 11 cents" is a pick and more
    if len(mentions) > 1 and (
        context.asked.key in named
        or (mentions[1].quantity.value <= len(listed) and mentions[1].written.isdigit())
    ):
        return None
    quantity = mentions[0].quantity
    exact = not (quantity.flaw or quantity.end or quantity.unsure or "." in quantity.words)
    if not exact or quantity.value not in range(1, len(listed) + 1):
        return None
    del mentions[0]
    if context.asked.key in named:
        return None
    return Answer(listed[int(quantity.value) - 1].value, quantity.words)


def place_choices(
    text: str, named: Named, reading: Reading, context: Context, firm: bool, unsure: bool
) -> None:
    """Answer the fields that no number did. Unless `firm`, a change of mind is confirmed."""
    for first, second in context.flow.pairs:
        if first in named and second in named:
            _share_pair(named, first, second, context)
    for key, found in named.items():
        field = context.flow.fields[key]
        if key in reading.keys:
            continue
        if field.cues.refusal:
            question = context.flow.question_for(key)
            if not (question and question.key in reading.keys):
                reading.complain(field.cues.refusal)
            continue
        current = context.values.chosen.get(key)
        choices = meant(found, current)
        words = text[found[0][0].start : found[-1][0].end][:80]
        readings = [(_answer(choice, words), choice.label) for choice in choices]
        if len(readings) > 1:
            reading.ask_which(_("Which do you mean?"), key, readings)
        elif unsure and current != choices[0].value:
            reading.ask_whether(
                _("Do you mean {value}?", value=choices[0].label), key, readings[0][0]
            )
        elif current not in (None, choices[0].value) and not (firm or context.is_asked(field)):
            prompt = _("Change the {name} to {value}?", name=field.name, value=choices[0].label)
            reading.ask_whether(prompt, key, readings[0][0])
        elif current != choices[0].value or firm or context.is_asked(field):
            reading.answers[key] = readings[0][0]


def scope_mentions(
    mentions: list[Mention], words: list[Word], named: Named, fits: list[bool]
) -> None:
    """Say which fuel each price is about: "diesel $2, $20,000" or "8 cents electric, $2 diesel".

    `fits` marks the mentions that could belong to a fuel.
    """
    fuels = [
        (word.start, str(choices[0].value) if len(choices) == 1 else "unclear")
        for word, choices in named.get("fuel", ())
    ]
    breaks = [word.start for word in words if is_break(word)]
    priced = [mention for mention, fit in zip(mentions, fits, strict=True) if fit]
    for mention in priced:
        clause = bisect(breaks, mention.start)
        near = [each for each in fuels if bisect(breaks, each[0]) == clause]
        peers = [each for each in priced if bisect(breaks, each.start) == clause]
        earlier = [fuel for start, fuel in fuels if start < mention.end]
        if not near or near[0][0] < peers[0].end:
            mention.scope = earlier[-1] if earlier else ""
        elif len(near) == 1 or near[-1][0] > peers[-1].start:
            later = [fuel for start, fuel in near if start > mention.start]
            mention.scope = later[0] if later else near[-1][1]
        else:
            mention.scope = "unclear"


def _opens_a_correction(words: list[Word], at: int) -> bool:
    """The "no" of "no, the bill is 3450" does not say that there are none."""
    return words[at].is_a("correction") and any(word.kind == DIGITS for word in words[at : at + 12])


def _leaves_out_charges(words: list[Word], at: int) -> bool:
    """As in "6,480, not counting the facility charge"."""
    before = [word for word in words[max(0, at - 2) : at] if not word.is_a("determiner")]
    is_charges = words[at].sense.labels == {"fixed_charges"}
    return is_charges and any(word.is_a("without") for word in before[-1:])


def _is_denied(words: list[Word], at: int) -> bool:
    before = words[max(0, at - 2) : at]
    later = words[at + 1 : at + 12]
    taken_back = next((n for n, word in enumerate(later[:3]) if word.is_a("retraction")), None)
    if (
        taken_back is not None
        and later[taken_back].text != "no"
        and any(w.sense.choices for w in later)
    ):
        return True  # "propane, no wait, natural gas"
    if before and before[-1].is_a("past") and any(w.sense.choices for w in words[at + 1 : at + 9]):
        return True  # "used to be diesel, went electric"
    if before and before[-1].text in ("on", "the", "a", "es", "un"):
        before = before[:-1]
    return bool(before) and before[-1].is_a("not")


def meant(found: list[tuple[Word, list[Choice]]], current: str | None) -> list[Choice]:
    """The choices still possible: "gas" beside "natural", or said of a known gas, adds nothing."""
    clear = {choices[0].value: choices[0] for _word, choices in found if len(choices) == 1}
    possible = dict(clear)
    for _word, choices in found:
        settled = [c for c in choices if c.value in clear] or [
            c for c in choices if c.value == current
        ]
        possible |= {choice.value: choice for choice in settled or choices}
    return list(possible.values())


def _share_pair(named: Named, first: str, second: str, context: Context) -> None:
    """Two different choices fill a pair in order; one alone goes where it is wanted."""
    distinct = list({choices[0].value: (word, choices) for word, choices in named[first]}.values())
    if len(distinct) > 1:
        named[first], named[second] = distinct[:1], distinct[1:]
        return
    value, chosen = distinct[0][1][0].value, context.values.chosen
    asked = context.asked.key if context.asked else ""
    to_first = asked == first or chosen.get(first) in (None, value)
    del named[second if to_first and asked != second and chosen.get(second) != value else first]


def _answer(choice: Choice, words: str) -> Answer:
    low, high = choice.span or (None, None)
    return Answer(choice.value, words, low, high)
