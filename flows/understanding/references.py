"""Texts about a number that was sent before: "that's kWh", "the 600 is per minute"."""

from flows.moves import Correct, Heard, Move
from flows.state import Answer, Run
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.quantities.findings import Reading
from flows.understanding.quantities.kinds import is_foreign, is_small_talk
from flows.understanding.quantities.lexicon import Word, lexicon
from flows.understanding.quantities.tokens import is_a_plain_number, tokenize
from flows.understanding.scanning import Scan, says, scan
from flows.understanding.situation import Situation

_LONGEST = 12  # words, of a text that only renames or confirms


def find(text: str, at: Situation) -> Move | None:
    run = at.run
    if run is None or "?" in text or is_a_plain_number(text):
        return None
    if at.read(text).has_numbers:
        return _confirmed(text, run, at)
    is_an_answer = at.read(text).keys and not _says("that is", text, at)
    return None if is_an_answer else _renamed(text, run, at)


def mark_moved(text: str, reading: Reading, at: Situation) -> None:
    """ "The 13600 is dollars" gives the bill, and takes back the gallons that it was read as."""
    found = scan(text, "changes", at.language)
    pointed_at = _pointed_at(found)
    values = {each.value for each in reading.answers.values()}
    reading.withdrawn = [
        key
        for key, answer in at.values.answers.items()
        if answer.value in pointed_at & values and key not in reading.answers
        if not any(
            at.values.get(k) == answer.value == new.value for k, new in reading.answers.items()
        )
    ]


def _pointed_at(found: Scan) -> set[float | str]:
    return {n.quantity.value for n in found.numbers if says(found.before(n)[-1:], "definite")}


def _says(meaning: str, text: str, at: Situation) -> bool:
    found = phrasebook("references", at.language).within(words_in(text))
    return any(each.meaning == meaning for each in found)


def _confirmed(text: str, run: Run, at: Situation) -> Move | None:
    """ "The 160 is right, I measured it" makes a guess a fact."""
    found = scan(text, "changes", at.language)
    is_firm = _says("is right", text, at) or at.read(text).is_correction
    if len(found.numbers) != 1 or not is_firm or found.has("negation") or at.read(text).denied:
        return None
    value = found.numbers[0].quantity.value
    held = [(key, each) for key, each in run.answers.items() if each.value == value]
    if len(held) != 1 or not held[0][1].is_guess or found.has("about", "or so"):
        return None
    key, guess = held[0]
    exact = Answer(value, found.words_of(found.numbers[0]), fuel_unit=guess.fuel_unit)
    return Correct(Heard({key: exact}))


def _renamed(text: str, run: Run, at: Situation) -> Move | None:
    """ "No, per acre" and "that's the lift" mend the number that came just before."""
    words = lexicon(at.flow, at.language).words(text, tokenize(text))
    is_pointed = _says("that is", text, at)
    last, name = _last_number(run), _new_name(words, is_pointed)
    if last is None or name is None or len(words) > _LONGEST:
        return None
    if any(is_foreign(word) or (is_small_talk(word) and not is_pointed) for word in words):
        return None
    key, answer = last
    typed = scan(answer.words, "changes", at.language)
    if len(typed.numbers) != 1:
        return None
    digits = answer.words[typed.numbers[0].start : typed.numbers[0].end].lstrip("$")
    said, before = text[name.start : name.end], words[: words.index(name)]
    if name.sense.unit.startswith("/"):
        tries = [f"{answer.words} {said}", f"{digits} {said}"]
    elif says(before[-1:], "per") and (is_pointed or not says(before[-1:], "article")):
        tries = [f"{answer.words} / {said}", f"{digits} / {said}"]
    else:
        tries = [f"{digits} {said}"]
    question = at.flow.question_for(key)
    for mended in tries:
        again = at.read_as(mended, at.flow, question, at.values, addressed=True)
        if key in again.answers and again.answers[key].value == answer.value:
            continue  # he is saying that it is something else
        is_its_answer = question is not None and again.keys - {"fuel"} <= question.keys
        if again.keys and not again.problems and (is_its_answer or (is_pointed and again.answers)):
            again.withdrawn = [key] * (key not in again.keys and not is_its_answer)
            return Correct(again)
    return None


def _last_number(run: Run) -> tuple[str, Answer] | None:
    """The one that we are asking about, or else the only one in his last answer."""
    if run.doubts and run.doubts[0].yes_no and run.doubts[0].options[0].sets:
        told = list(run.doubts[0].options[0].sets.items())
    else:
        told = [(key, run.answers[key]) for key in run.last_told if key in run.answers]
    numbers = [each for each in told if not isinstance(each[1].value, str)]
    return numbers[0] if len(numbers) == 1 else None


def _new_name(words: list[Word], is_pointed: bool) -> Word | None:
    """The one unit or label that is not denied. A label needs "that is" before it."""
    names = [
        word
        for at, word in enumerate(words)
        if word.sense.unit or (word.sense.labels and is_pointed)
        if not says([w for w in words[:at] if not w.is_a("determiner")][-1:], "not")
    ]
    if not names or any(word.sense.unit != names[0].sense.unit for word in names):
        return None
    if len(names) > 1 and not set.intersection(*(word.sense.labels for word in names)):
        return None
    name = names[0]
    is_marked = name is words[-1] and says(words, "correction") and len(name.text) > 2
    is_a_preposition = name.sense.unit_needs_number and not is_marked  # "I'm in the field"
    return None if is_a_preposition else name
