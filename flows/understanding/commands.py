"""Commands, and requests in plain words.

A command is matched whole and spelled right, so "shop" is never "stop". None of this depends on
the matcher of questions.
"""

from flows.moves import Command, Explain, Move, Speak, Verb
from flows.text import ENGLISH
from flows.understanding.phrasebook import Found, phrasebook, words_in
from flows.understanding.quantities.lexicon import Phrase

_APPLAUSE = "👍👌🙏😀😊🙂❤"
_LONGEST_PAIRING = 6


def find(text: str, language: str) -> list[Move]:
    words = words_in(text)
    if not words:
        if "?" in text:
            return [Explain(is_explicit=True)]
        return [Command(Verb.THANKS if any(mark in text for mark in _APPLAUSE) else Verb.BLANK)]
    if text.lower().startswith("/start"):
        return [Command(Verb.START)]
    found = whole_command(words, language) or _request(words, language)
    if found is None:
        return []
    if found.meaning in ("explain", "cannot say"):
        return [Explain(cannot_say=found.meaning == "cannot say", is_explicit=True)]
    verb = Verb(found.meaning)
    if verb is Verb.LANGUAGE:
        return [Speak(found.language, chosen=True), Command(verb)]
    if verb in (Verb.HELLO, Verb.STOP) and found.language != ENGLISH:
        return [Speak(found.language), Command(verb)]
    return [Command(verb)]


def whole_command(words: Phrase, language: str) -> Found | None:
    """The command that the words are, apart from "please" and the like."""
    book = phrasebook("commands", language)
    if found := book.whole(words):
        return found if found.meaning != "polite" else None
    if len(words) > _LONGEST_PAIRING:
        return None
    # "ok thanks", "no thank you", "skip please": the part that carries the meaning.
    for cut in range(1, len(words)):
        if (first := book.whole(words[:cut])) is None:
            continue
        second, last = whole_command(words[cut:], language), book.whole(words[cut:])
        if second and (
            first.meaning in ("polite", "ok", "hello", second.meaning)
            or (second.meaning == "stop" and first.meaning in ("no", "thanks"))
            or (second.meaning == "skip" and first.meaning == "cannot say")
        ):
            return second
        if last and first.meaning != "polite" and last.meaning in ("polite", "thanks"):
            return first
    return None


def _request(words: Phrase, language: str) -> Found | None:
    found = {each.meaning: each for each in phrasebook("requests", language).within(words)}
    if any(word[0].isdigit() for word in words):
        found.pop("why", None)  # the number may change what is to be shown
    return next((found[name] for name in ("stop", "forget", "agent", "why") if name in found), None)
