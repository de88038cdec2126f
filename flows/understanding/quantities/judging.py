"""Stage 11: take a placed quantity, ask about it, or say what is wrong with it."""

from flows.definition import Field, Scale
from flows.state import Answer, Doubt, Option
from flows.text import Text, _, quoted
from flows.understanding.quantities.digits import NEGATIVE
from flows.understanding.quantities.findings import Context, Reading
from flows.understanding.quantities.measuring import Fit
from flows.understanding.quantities.mentions import ELSEWHERE, Mention
from flows.understanding.quantities.placing import Candidate, Placement
from flows.units import SCENERY

_MOST_OPTIONS = 4


def is_scenery(mention: Mention, found: list[Candidate]) -> bool:
    """A number about something else: the motor's horsepower, the rain."""
    elsewhere = mention.labels == ELSEWHERE or mention.quantity.unit in SCENERY
    return not found and elsewhere


def judge(placed: list[Placement], reading: Reading, context: Context, firm: bool) -> None:
    """Unless `firm`, a value that would overwrite an answer is confirmed first."""
    by_field: dict[str, list[Placement]] = {}
    for mention, found in placed:
        if _is_only_the_wrong_unit(mention, found, context):
            reading.complain(_unplaced(mention, context, several=len(placed) > 1))
        elif len(found) == 1:
            by_field.setdefault(found[0].field.key, []).append((mention, found))
        elif found and max(each.measure.fit for each in found) > Fit.IMPOSSIBLE:
            _ask_which_field(mention, found, reading)
        elif found:
            asked = [each for each in found if context.is_asked(each.field)]
            reading.complain(_impossible(mention, (asked or found)[0]))
        elif not is_scenery(mention, found):
            reading.complain(_unplaced(mention, context, several=len(placed) > 1))
    for key, rivals in by_field.items():
        field = context.flow.fields[key]
        if field.cues.refusal:
            question = context.flow.question_for(key)
            if not (question and question.keys & set(by_field) - {t.key for t in question.traps}):
                reading.complain(field.cues.refusal)
            continue
        readings = {a.value: (a, label) for _m, f in rivals for a, label in f[0].measure.readings}
        if total := _total(field, rivals):
            readings[total[0].value] = total
        if len(rivals) > 1 and len(readings) > 1:
            prompt = _("I see two numbers for the {name}. Which is right?", name=field.name)
            reading.ask_which(prompt, key, list(readings.values())[:_MOST_OPTIONS])
            continue
        best = max(rivals, key=lambda each: each[1][0].measure.fit)
        if len(rivals) > 1 and len(readings) == 1:
            best[0].quantity.unsure |= any(not f[0].measure.readings for _m, f in rivals)
        _judge_one(best[0], best[1][0], reading, context, firm)


def _total(field: Field, rivals: list[Placement]) -> tuple[Answer, Text] | None:
    """Two amounts may be parts of one: 60 acres of corn and 65 of beans."""
    parts = [found[0].measure for _mention, found in rivals]
    scale = parts[0].scale
    if len(parts) < 2 or scale is None:
        return None
    if not (field.season_total or field.key == "acres" or "usd" in scale.units) or scale.is_price:
        return None
    if any(len(part.readings) != 1 or len(part.fuels) > 1 for part in parts):
        return None
    value = sum(float(part.readings[0][0].value) for part in parts)
    words = " + ".join(mention.quantity.words for mention, _found in rivals)[:80]
    label = _("{value} in all", value=scale.show(value))
    return (
        (Answer(value, words, fuel_unit=scale.fuel_unit), label)
        if scale.is_possible(value)
        else None
    )


def _is_only_the_wrong_unit(mention: Mention, found: list[Candidate], context: Context) -> bool:
    """Gallons at a gas bill are not an impossible amount of water."""
    asked = context.asked.keys if context.asked else frozenset()
    astray = all(c.measure.fit == Fit.IMPOSSIBLE and c.field.key not in asked for c in found)
    return bool(found and asked) and astray and mention.labels is None and not mention.unit_first


def _judge_one(
    mention: Mention, candidate: Candidate, reading: Reading, context: Context, firm: bool
) -> None:
    field, measured = candidate
    quantity = mention.quantity
    if measured.fit == Fit.IMPOSSIBLE:
        reading.complain(_impossible(mention, candidate))
        return
    if len({field.by_fuel[fuel].fuel_unit for fuel in measured.fuels}) > 1:
        reading.held[field.key] = quantity
        return
    answer, shown = measured.readings[0]
    before = context.values.answers.get(field.key)
    if before and before.value == quantity.value and quantity.end and reading.is_correction:
        # "Change it from 130 to 140."
        answer = Answer(quantity.end, answer.words, fuel_unit=answer.fuel_unit)
        shown, quantity.unsure = field.show(answer.value, "", answer.fuel_unit), True
    # In "55 but it drops to 50", a label of the lift is only a turn of speech.
    is_labelled = (mention.labels is not None or mention.unit_first) and reading.is_plain
    named = firm or context.asked is None or is_labelled
    own = context.asked is not None and field.key in context.asked.keys
    if len(measured.readings) > 1:
        prompt = _('Which do you mean by "{words}"?', words=quoted(quantity.words))
        reading.ask_which(prompt, field.key, list(measured.readings))
    elif quantity.partial and field.season_total:
        prompt = _("Is {value} for the whole season?", value=shown)
        reading.ask_whether(prompt, field.key, answer)
    elif measured.fit == Fit.UNUSUAL and not (before and before.value == answer.value):
        prompt = _("{value} is unusual. Is it right?", value=shown)
        reading.ask_whether(prompt, field.key, answer, unusual=not quantity.unsure)
    elif measured.fit == Fit.UNCLEAR or quantity.unsure:
        reading.ask_whether(_("Do you mean {value}?", value=shown), field.key, answer)
    elif before and before.value != answer.value and not (named or own):
        prompt = _("Change the {name} to {value}?", name=field.name, value=shown)
        reading.ask_whether(prompt, field.key, answer)
    else:
        reading.answers[field.key] = answer
    if len(measured.fuels) == 1 and field.key in reading.answers and "fuel" in context.flow.fields:
        reading.answers.setdefault("fuel", Answer(measured.fuels[0], quantity.words))


def _ask_which_field(mention: Mention, found: list[Candidate], reading: Reading) -> None:
    options = [
        Option(label, {field.key: answer})
        for field, measured in found
        if not field.cues.refusal and len(measured.fuels) <= 1
        for answer, label in measured.readings[:1]
    ]
    words = quoted(mention.quantity.words)
    if not 1 < len(options) <= _MOST_OPTIONS:
        reading.complain(_needs_name(words))
        return
    prompt = _('Which do you mean by "{words}"?', words=words)
    reading.doubts.append(Doubt(prompt, (*options, Option(_("neither")))))


def _impossible(mention: Mention, candidate: Candidate) -> Text:
    field, scale = candidate.field, candidate.measure.scale
    words = quoted(mention.quantity.words)
    if field.cues.refusal:
        return field.cues.refusal
    if mention.quantity.end is not None and mention.quantity.end <= mention.quantity.value:
        return _unreadable(words)
    # The range is in the field's own unit, and may well hold a number that is in another.
    is_converted = scale and scale.is_possible(mention.quantity.value)
    if scale is None or is_converted or len(candidate.measure.fuels) > 1:
        return _('"{words}" is not possible for the {name}.', words=words, name=field.name)
    return _out_of_range(words, field, scale)


def _out_of_range(words: str, field: Field, scale: Scale) -> Text:
    low, high = (scale.digits(end) for end in scale.possible)
    if scale.whole:
        text = _('"{words}" is not possible for the {name}: I take whole numbers, {low} to {high}.')
    else:
        text = _('"{words}" is not possible for the {name}: I take {low} to {high}.')
    return text.fill(words=words, name=field.name, low=low, high=high)


def _unplaced(mention: Mention, context: Context, several: bool) -> Text:
    quantity = mention.quantity
    words = quoted(quantity.words)
    if quantity.flaw == NEGATIVE:
        return _('"{words}" is below zero.', words=words)
    if quantity.flaw:
        return _unreadable(words)
    if mention.scope == "unclear":
        return _('I could not tell which fuel "{words}" is for. Name it in full.', words=words)
    if mention.is_bare and several:
        return _("I could not tell which number is which. Add units, or send one at a time.")
    fields = context.flow.fields
    named = [field for key, field in fields.items() if key in (mention.labels or ())]
    field = named[0] if named else context.asked.field if context.asked and not several else None
    if "/" in quantity.unit and any(f.season_total for f in (*named, field) if f):
        return _('"{words}" is a rate. I need the total for the whole season.', words=words)
    if field and quantity.unit:
        return _('"{words}" is in the wrong unit for the {name}.', words=words, name=field.name)
    if quantity.unit:
        return _('I had no use for "{words}".', words=words)
    return _needs_name(words)


def _unreadable(words: str) -> Text:
    return _('I could not read "{words}" as a number.', words=words)


def _needs_name(words: str) -> Text:
    return _('I could not tell what "{words}" is. Send it with its name or unit.', words=words)
