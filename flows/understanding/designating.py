"""Which of two pumps a text is about, where neither is saved by name: "the north one"."""

from copy import deepcopy

from flows.moves import Move, TurnToEarlier, Unclear
from flows.record import earlier
from flows.record.conclusions import Record
from flows.record.facts import SEASON
from flows.state import Doubt, Option
from flows.text import Text, _, number
from flows.understanding.phrasebook import phrasebook
from flows.understanding.quantities.reader import WHOLE_TEXT
from flows.understanding.quantities.tokens import unpunctuated
from flows.understanding.situation import Situation

_PLACES = frozenset({"north", "south", "east", "west", "home"})


def designations(text: str, language: str) -> list[tuple[str, int, int]]:
    """Each with where its words start and end."""
    tokens = unpunctuated(text)
    found = phrasebook("designations", language).within(tuple(token.text for token in tokens))
    return [(f.meaning, tokens[f.at].start, tokens[f.at + f.size - 1].end) for f in found]


def place_in(text: str, language: str) -> str:
    places = {name for name, _start, _end in designations(text, language)} & _PLACES
    return places.pop() if len(places) == 1 else ""


def find(text: str, at: Situation) -> tuple[list[Move], str, Situation] | None:
    """The moves that turn to that pump, the rest of the text, and the moment to read it in."""
    if not (at.state.earlier and (at.has_result or at.flow.follows) and at.record.season):
        return None
    found = designations(text, at.language)
    before = earlier.record_before(at.state, at.settings)
    names = {name for name, _start, _end in found}
    if before is None or not found or len(at.read_as(text, SEASON).keys) >= WHOLE_TEXT:
        return None
    mine, theirs = set(at.state.called), {*at.state.earlier.called, "other"}
    if names & mine and names & theirs and "other" not in names:
        return None  # both are named, so he is comparing them
    rest = text
    for _name, start, end in found:
        rest = rest[:start] + " " * (end - start) + rest[end:]
    if names & mine:
        return [], rest, at
    if not names & theirs:
        if mine & _PLACES and theirs & _PLACES:
            return None  # a third
        return ([_which(before, at.record)], "", at) if at.read(text).has_numbers else None
    if names == {"other"} and not at.read(text).has_numbers:
        return None  # "now the other well" is as likely a third
    return [TurnToEarlier()], rest, turned(at)


def turned(at: Situation) -> Situation:
    """As it will be once the earlier pump is the present one."""
    state = deepcopy(at.state)
    earlier.swap(state, at.settings)
    return Situation(state, at.settings, at.now, at.language)


def _which(before: Record, present: Record) -> Move:
    options = (Option(_shown(before), action="earlier"), Option(_shown(present), action="present"))
    return Unclear(Doubt(_("Which pump is that?"), options))


def _shown(record: Record) -> Text:
    figures = record.figures()
    text = _("the one on {acres} acres that rates {rating}%")
    return text.fill(acres=number(figures.get("acres", 0)), rating=f"{figures['rating_pct']:.0f}")
