"""What a phone wraps around a text: a quotation of ours, a part marker, a signature.

They are known by their shape, and not by their words, so that they come off in any language.
"""

import re
from collections.abc import Sequence

from flows.calculators import FLOWS, FRONT_DOOR
from flows.understanding.commands import whole_command
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.quantities.kinds import is_foreign
from flows.understanding.quantities.lexicon import Word, lexicon
from flows.understanding.quantities.tokens import (
    DIGITS,
    WORD,
    Token,
    is_a_plain_number,
    tokenize,
    unpunctuated,
)

_OPENS, _CLOSES = '"“”„«»「『‘‚', '"”“»«」』’‘'
_SENTENCE_END = re.compile(r"[.?!)…]")
_PHONE = re.compile(
    r"(?<![\w.,$-])(?:\+?1[-. ]?)?(?:\(\d{3}\) ?\d{3}[-. ]\d{4}|\d{3}([-.])\d{3}\1\d{4}|\d{10}"
    r"|\d{3} \d{3} 0\d{3}|[2-9]\d\d-0\d{3})(?![\w-]|[.,]\d)"
)
_YEAR = re.compile(r"1[89]\d\d|20[0-2]\d")
_PART = r"([1-9]) ?(?:/|of|de) ?([2-9])"
_PART_BEFORE = re.compile(rf"[(\[]{_PART}[)\]][ :]*|{_PART}(?::|\n| (?=[\d$]))\s*")
_PART_AFTER = re.compile(rf"(?<=[^\d\s]) ?[(\[]{_PART}[)\]]$")
_BARE_PART = re.compile(rf"{_PART} ")
# A line break, a dash or tilde that stands apart from what it follows, or a sentence's end.
_SEAM = re.compile(
    r"\n+|(?<=\s)[-~–—*|]+ ?(?=[^\W\d])|(?<=[^\W\d])[-~–—]+(?=[A-Z])|[.,:!] +|(?<=\?) +"
)
_QUOTED_WORDS = 4  # fewer in quotation marks are the farmer's own
_MOST_WORDS_AROUND_A_QUOTE = 8
_LONGEST_NAME = 8  # with the farm's
_LONGEST_SIGNATURE = 14


def opened(text: str, language: str, said: Sequence[str]) -> str | None:
    """The farmer's own words; None for a reaction, which has none."""
    if is_a_plain_number(text) and len(text) < 10:
        return text
    own = _without_quotation(text, language, said)
    if own is None:
        return None
    own = _without_part_marker(own, language)
    return _without_signature(_PHONE.sub("", own).strip() or own, language)


def _without_quotation(text: str, language: str, said: Sequence[str]) -> str | None:
    opening = next((at for at, mark in enumerate(text) if _opens_a_quote(text, at, mark)), None)
    if opening is None:
        if phrasebook("reactions", language).whole(words_in(text[:80])):
            return None
        return _without_echo(text, said) if len(text) > 24 else text
    closing = max(text.rfind(mark) for mark in _CLOSES)
    closing = closing if closing > opening else len(text)
    before, quote, after = text[:opening], text[opening + 1 : closing], text[closing + 1 :]
    around, words = f"{before} {after}".strip(), words_in(quote)
    verb = phrasebook("reactions", language).opening(words_in(before))
    is_tapback = bool(verb or _starts_with_emoji(before)) and not words_in(after)
    is_ours = len(words) >= _QUOTED_WORDS and any(_has_run(words_in(s), words) for s in said)
    has_our_shape = len(words) >= 2 * _QUOTED_WORDS and bool(_SENTENCE_END.search(quote))
    if not (is_tapback or is_ours or (has_our_shape and around and not _has_digit(around))):
        return text
    says_more = _has_digit(after) or whole_command(words_in(after), language)
    if says_more:
        return after.strip()
    is_short = len(words_in(around)) <= _MOST_WORDS_AROUND_A_QUOTE
    return None if is_short and not _has_digit(around) and "?" not in after else around


def _opens_a_quote(text: str, at: int, mark: str) -> bool:
    """Not the inch mark of 18", nor the apostrophe of it's."""
    return mark in _OPENS and (mark in "「『«„" or not text[at - 1 : at].isalnum())


def _starts_with_emoji(text: str) -> bool:
    return bool(text.strip()) and ord(text.strip()[0]) > 0x2000 and len(words_in(text)) == 1


def _has_run(ours: Sequence[str], quote: Sequence[str]) -> bool:
    """Whether the quote starts with words of ours. A phone may cut its end off."""
    return " ".join(quote[: _QUOTED_WORDS + 2][: max(_QUOTED_WORDS, len(quote) - 1)]) in " ".join(
        ours
    )


def _without_echo(text: str, said: Sequence[str]) -> str | None:
    """Our reply pasted back unmarked, whole or from its question on."""
    tokens = unpunctuated(text)
    words = " ".join(token.text for token in tokens)
    for reply in said:
        sentences = re.split(r"(?<=[.?]) ", reply)
        tails = (" ".join(sentences[at:]) for at in range(len(sentences)))
        for tail in (each for each in tails if each == reply or "?" in each):
            ours = words_in(tail)
            if (
                len(ours) > _QUOTED_WORDS
                and (found := f" {words} ".find(f" {' '.join(ours)} ")) >= 0
            ):
                first = words[:found].count(" ")
                start, end = tokens[first].start, tokens[first + len(ours) - 1].end
                own = f"{text[:start].rstrip('>$¿ ')} {text[end:].lstrip('.?)')}".strip()
                return own if words_in(own) else None
    return text


def _without_part_marker(text: str, language: str) -> str:
    found = _PART_BEFORE.match(text) or _PART_AFTER.search(text)
    if not found and (bare := _BARE_PART.match(text)):
        # "1/2 inch" and "3/4 of a circle" are amounts.
        after = _words(text[bare.end() :], language)[:1]
        is_sentence = after and (after[0].sense.labels or after[0].is_a("person"))
        found = bare if is_sentence else None
    if not found:
        return text
    part, parts = (int(digit) for digit in found.groups() if digit)
    return (text[: found.start()] + text[found.end() :]).strip() or text if part <= parts else text


def _without_signature(text: str, language: str) -> str:
    seams = list(_SEAM.finditer(text))[-8:] if len(text) > 2 else []
    for seam in seams:
        body, rest = text[: seam.start()].strip(), text[seam.end() :]
        is_set_apart = seam[0][0] not in ".,:! "
        if "?" in rest.partition("\n")[0] and not is_set_apart:
            continue  # "Thanks. Who tests?"
        is_attached = is_set_apart and seam[0][-1] not in " \n"
        if whole_command(words_in(body), language):
            if _could_sign(rest, language, is_set_apart, strictly=not is_set_apart):
                return body
        elif (
            body and is_set_apart and _could_sign(rest, language, is_attached, strictly=True)
        ) or (body and _is_signed(seam[0][0], rest, language)):
            return body
    for seam in seams:  # "Sam: STOP"
        name, body = text[: seam.start()], text[seam.end() :].strip()
        if whole_command(words_in(body), language) and _could_sign(name, language, False, True):
            return body
    return _without_unmarked_name(text, language)


def _could_sign(text: str, language: str, any_name: bool, strictly: bool) -> bool:
    """Whether the words say nothing to us. With `any_name`, Bill and Price may be people."""
    words = [word for word in _words(text, language) if word.kind in (WORD, DIGITS)]
    if phrasebook("signatures", language).opening(words_in(text)):
        return True
    if not words or whole_command(words_in(text), language):
        return not words and not text.strip("-~–—*|. \n")
    if any(_tells(words, at) for at in range(len(words))):
        return False
    if not strictly:
        return True
    is_a_sentence = words[0].is_a("person") and not any_name
    if len(words) > _LONGEST_SIGNATURE or is_a_sentence or not text.strip()[0].isupper():
        return all(map(is_foreign, words)) and len(words) <= 2
    is_capitalized = all(text[word.start].isupper() or is_foreign(word) for word in words)
    has_a_stranger = sum(map(is_foreign, words)) * 2 >= len(words)
    has_meaning = any(word.sense.choices or word.sense.unit for word in words[:1])
    return (has_a_stranger and not has_meaning) or (any_name and is_capitalized)


def _is_signed(mark: str, text: str, language: str) -> bool:
    """A name after a sentence's end, or a closing and a name after any mark."""
    tokens = unpunctuated(text)
    closing = phrasebook("closings", language).opening(tuple(token.text for token in tokens))
    if closing is None:
        return mark in ".! " and _is_a_name(text, language)
    name = [text[token.start : token.end] for token in tokens[closing.size :]]
    return 0 < len(name) <= 3 and all(word.isalpha() and word[0].isupper() for word in name)


def _is_a_name(text: str, language: str) -> bool:
    text = text.strip()
    words = [word for word in _words(text, language) if word.kind in (WORD, DIGITS)]
    is_capitalized = all(text[word.start].isupper() for word in words)
    most = 3 if text.isupper() else _LONGEST_NAME  # capitals show nothing in a text of them
    return 0 < len(words) <= most and is_capitalized and is_foreign(words[0])


def _tells(words: list[Word], at: int) -> bool:
    """Whether a word is a number of the farmer's or a correction, and not part of "Pixel 8"."""
    word = words[at]
    if word.kind != DIGITS and word.sense.number is None:
        return word.is_a("retraction") and at == 0
    has_unit = at + 1 < len(words) and bool(words[at + 1].sense.unit or words[at + 1].sense.labels)
    if has_unit or at == 0:
        return True
    before = words[at - 1]
    is_founded = before.is_a("when") and _YEAR.fullmatch(word.text)  # "since 1952"
    return not (is_foreign(before) or before.kind == DIGITS or is_founded)


def _without_unmarked_name(text: str, language: str) -> str:
    """As in "STOP Sam" and "130 Sent from my iPhone"."""
    tokens: list[Token] = unpunctuated(text)
    words = tuple(token.text for token in tokens)
    if found := [f for f in phrasebook("signatures", language).within(words) if f.at]:
        return text[: tokens[min(each.at for each in found)].start].rstrip(" -~,\n")
    if not 1 < len(tokens) <= 5 or not (command := whole_command(words[:1], language)):
        return text
    first, name = text[: tokens[0].end], text[tokens[1].start :]
    if whole_command(words, language) or not _could_sign(name, language, first.isupper(), True):
        return text
    is_plain = phrasebook("signed commands", language).whole(words[:1])
    is_marked = name[0].isupper() and (first.isupper() or len(first) == 1) and not name.isupper()
    return first if is_plain or is_marked or (command and name.istitle()) else text


def _words(text: str, language: str) -> list[Word]:
    return lexicon(FLOWS[FRONT_DOOR], language).words(text, tokenize(text))


def _has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)
