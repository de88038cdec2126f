"""What a word shows about its text: our subject, small talk, or something foreign."""

from flows.understanding.quantities.lexicon import UNKNOWN, Word
from flows.understanding.quantities.tokens import WORD

# Little but irrigation is measured in these.
TELLING_UNITS = frozenset(
    {"acre", "ha", "psi", "kpa", "acin", "acft", "kwh", "mwh", "mcf", "ccf", "therm", "dth"}
    | {"gal/min", "gal/hr", "l/sec", "cuft/sec", "cent/kwh"}
)
_OFF_SUBJECT = frozenset({"elsewhere", "serial", "caution", "hearsay", "errand"})
SMALL_TALK = frozenset(
    {
        "small talk",
        "month",
        "partial",
        "bound",
        "negation",
        "when",
        "name",
        "make",
        "remark",
        "states",
    }
)
_TERSE = frozenset(
    {"is", "determiner", "about", "or so", "correction", "past", "only", "per", "and", "in all"}
    | {"season", "person", "to", "of", "not", "but not", "between", "spread", "when", "terse"}
    | {"hundred", "thousand", "half", "point"}
)


def is_foreign(word: Word) -> bool:
    if word.kind != WORD:
        return False
    sense = word.sense
    is_more = sense.unit or sense.labels or sense.hints or sense.choices
    return sense is UNKNOWN or bool(sense.markers and sense.markers <= _OFF_SUBJECT and not is_more)


def is_small_talk(word: Word) -> bool:
    sense = word.sense
    is_only_talk = sense.markers <= SMALL_TALK | _OFF_SUBJECT and not (
        sense.labels or sense.hints or sense.unit
    )
    return word.kind == WORD and bool(sense.markers & SMALL_TALK) and is_only_talk


def is_subject(word: Word) -> bool:
    sense = word.sense
    has_choice = any(not is_hint for _key, _index, is_hint in sense.choices)
    is_label = bool(sense.labels) and not word.is_a("everyday")
    is_unit = sense.unit in TELLING_UNITS and not word.is_a("everyday")
    return word.is_a("subject") or (has_choice and not word.is_a("everyday")) or is_label or is_unit


def is_terse(words: list[Word]) -> bool:
    """Whether the text is values and their names, with no story around them."""
    return all(
        word.kind != WORD
        or bool(word.sense.unit or word.sense.labels or word.sense.hints or word.sense.choices)
        or word.sense.number is not None
        or not word.sense.markers.isdisjoint(_TERSE)
        for word in words
    )
