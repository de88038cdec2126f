"""Texts about saved pumps: naming, renaming, removing, and finding one's name in a text."""

from flows.calculators import FLOWS, FRONT_DOOR
from flows.moves import Command, Move, NamePump, Remark, RemovePump, Verb
from flows.state import Pump, State
from flows.text import Text, _, quoted
from flows.understanding import commands
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.quantities.lexicon import lexicon
from flows.understanding.quantities.reader import opens_with_a_number
from flows.understanding.quantities.tokens import tokenize, unpunctuated
from flows.understanding.situation import Situation

LONGEST_NAME = 30


def find(text: str, at: Situation) -> list[Move]:
    lead, stop, after = text.partition(". ")
    if stop and commands.find(lead, at.language) in ([Command(Verb.THANKS)], [Command(Verb.OK)]):
        text = after  # "Ok thanks. Save it as home quarter"
    tokens = unpunctuated(text)
    opener = phrasebook("openers", at.language).opening(tuple(token.text for token in tokens))
    if opener is None or opener.meaning == "as" or len(tokens) == opener.size:
        return []
    rest = text[tokens[opener.size - 1].end :].strip()
    pump = pump_called(at.state, rest)
    if opener.meaning == "rename":
        return [_rename(rest, at)]
    if opener.meaning == "remove":
        if pump:
            return [RemovePump(pump.name)]
        is_a_name = len(tokens) - opener.size <= 3 and not at.read(rest).keys and at.state.pumps
        return [Remark(_("You have no saved pump by that name. PUMPS lists them."))] * bool(
            is_a_name
        )
    if pump:
        return [NamePump(pump.name)]
    # "Call it 130 acres" is a guess.
    sounds_like_one = not at.has_result and opens_with_a_number(rest, at.flow, at.language)
    if at.run and sounds_like_one and at.read(rest).keys:
        return []
    problem = _problem_with(name := _clean(rest), at)
    return [Remark(problem) if problem else NamePump(name)]


def pump_called(state: State, name: str) -> Pump | None:
    wanted = words_in(name)
    return next((pump for pump in state.pumps if words_in(pump.name) == wanted), None)


def pump_in(text: str, at: Situation) -> tuple[Pump, str] | None:
    """The saved pump that a text names, and the text without the name."""
    if not at.state.pumps:
        return None
    tokens = unpunctuated(text)
    words = tuple(token.text for token in tokens)
    for pump in sorted(at.state.pumps, key=lambda each: -len(each.name)):
        key = words_in(pump.name)
        for first in range(len(words) - len(key) + 1):
            if words[first : first + len(key)] != key:
                continue
            after = text[tokens[first + len(key) - 1].end :]
            if key[-1].isdigit() and _opens_with_unit(after, at):
                continue  # "north 80" is a name, but not in "north 80 acres"
            return pump, f"{text[: tokens[first].start]} {after.lstrip(':,')}".strip()
    return None


def _opens_with_unit(text: str, at: Situation) -> bool:
    words = lexicon(FLOWS[FRONT_DOOR], at.language).words(text, tokenize(text))
    return bool(words) and words[0].sense.unit not in ("", "usd")


def _rename(text: str, at: Situation) -> Move:
    book = phrasebook("openers", at.language)
    for link in [token for token in unpunctuated(text) if book.meanings((token.text,)) == {"as"}][
        :5
    ]:
        if pump := pump_called(at.state, text[: link.start]):
            name = _clean(text[link.end :])
            if pump_called(at.state, name) not in (None, pump):
                return Remark(_("You already have a pump called {pump}.", pump=name))
            problem = _problem_with(name, at)
            return Remark(problem) if problem else NamePump(name, old=pump.name)
    return Remark(_("To rename a saved pump, text RENAME old TO new. PUMPS lists them."))


def _clean(words: str) -> str:
    printable = "".join(c if c.isprintable() else " " for c in words)
    return " ".join(printable.strip(" .,:;!\"'“”‘’").split())


def _problem_with(name: str, at: Situation) -> Text | None:
    """A name must not be something that the farmer could mean another way."""
    if len(name) > LONGEST_NAME or len(name.encode()) > 2 * LONGEST_NAME:
        return _("Keep the name to {most} letters.", most=str(LONGEST_NAME))
    key, reading = words_in(name), at.read_as(name, FLOWS[FRONT_DOOR], addressed=True)
    is_value = bool(reading.answers or reading.held) or (len(key) == 1 and bool(reading.topics))
    is_command = commands.find(name, at.language) or any(
        phrasebook(section, at.language).opening(key) for section in ("flows", "asks")
    )
    if is_value or is_command or not any(word.isalpha() and len(word) > 1 for word in key):
        return _(
            'I would mistake "{words}" for an answer or command. Try another name.',
            words=quoted(name),
        )
    return None
