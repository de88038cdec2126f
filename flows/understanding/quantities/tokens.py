"""Stage 1: characters to tokens."""

import re
import unicodedata
from typing import NamedTuple

DIGITS, WORD, MARK, GARBLED = "digits", "word", "mark", "garbled"

_TOKEN = re.compile(
    r"(?P<digits>[0-9]+(?:[.,][0-9]+)*|(?<![\w.])\.[0-9]+)"
    r"|(?P<word>[^\W\d_²³¹¼-¾⅐-⅞º]+(?:['’`´][^\W\d_]+)*)"
    r"|(?P<mark>[^ \t])"
)
_SHORT_YEAR = re.compile(r"\d\d(?![\d.,]*['’\"”]|\d)")  # as in '22
_SENTENCE = re.compile(r" +(?:[A-Z][a-z]|I\b)")  # so that the period before it is a full stop
_SAME_MARK = str.maketrans("’‘′`´“”„″–—−‐‑⁄\rº＄", "'''''\"\"\"\"-----/\n°$")
_KNOWN_MARKS = frozenset("$¢%#'\"/-+~≈±:=@&<>*×°³→,.;!?()[]|\n¼½¾⅓⅔⅛")
_APOSTROPHES = str.maketrans("", "", "'’`´")


class Token(NamedTuple):
    text: str  # lower case, without accents or apostrophes
    kind: str
    start: int
    end: int


def tokenize(text: str) -> list[Token]:
    """Digits of other scripts, and invisible characters inside a number, come out garbled.

    >>> [token.text for token in tokenize("It's 13½ ac-ft, $19,700.")]
    ['its', '13', '½', 'ac', 'ft', ',', '$', '19,700', '.']
    """
    tokens: list[Token] = []
    open_quote = ""
    for match in _TOKEN.finditer(text):
        start, end = match.span()
        piece, kind = match[0], match.lastgroup or MARK
        if kind == WORD:
            piece = fold(piece)
            if any(character.isnumeric() for character in match[0]):
                kind = GARBLED
        elif kind == MARK:
            piece = piece.translate(_SAME_MARK)
            before, after = text[start - 1 : start], text[end : end + 1]
            if piece not in _KNOWN_MARKS:
                if not (piece.isnumeric() or (before.isdigit() and _hides_digit(text, end))):
                    continue
                kind = GARBLED
            elif piece == open_quote:
                open_quote = ""
                continue
            elif (
                piece in "'\""
                and not before.strip()
                and (after.isalnum() or after == "$")
                and not _SHORT_YEAR.match(text, end)
            ):
                open_quote = piece
                continue
            elif _only_joins(
                piece, before, after, tokens[-1] if tokens else None
            ) and not _SENTENCE.match(text, end):
                continue
        tokens.append(Token(piece, kind, start, end))
    return tokens


def unpunctuated(text: str) -> list[Token]:
    """Only the words and digits, for matching names and commands."""
    return [token for token in tokenize(text) if token.kind in (WORD, DIGITS)]


def fold(word: str) -> str:
    """A word without case, accents or apostrophes."""
    word = word.lower().translate(_APOSTROPHES)
    if word.isascii():
        return word
    return "".join(c for c in unicodedata.normalize("NFKD", word) if not unicodedata.combining(c))


def _only_joins(mark: str, before: str, after: str, last: Token | None) -> bool:
    """The hyphen of "130-acre" and the period of "cu. ft." separate nothing."""
    if mark == "-":
        return before.isalnum() and after.isalpha()
    return mark == "." and before.isalpha() and last is not None and len(last.text) <= 3


def _hides_digit(text: str, at: int) -> bool:
    """Whether a digit follows with no space between, past a few more unknown characters."""
    for character in text[at : at + 8]:
        if character.isalnum() or character.isspace():
            return character.isdigit()
    return False


def is_a_plain_number(text: str) -> bool:
    """Most texts are, and none of them needs its words weighed."""
    return text.removeprefix("$").replace(",", "").replace(".", "").isdigit()
