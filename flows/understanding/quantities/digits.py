"""One token of digits, with its commas and periods."""

import re

from flows.state import Quantity
from flows.text import ENGLISH

UNREADABLE, NEGATIVE = "unreadable", "negative"

MOST_DIGITS = 15
_PLAIN = re.compile(r"\d*\.?\d+|[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_PADDED = re.compile(r"0\d{3,}")
_DOTTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d{1,2})?")
_DECIMAL_COMMA = re.compile(r"\d+,\d{1,2}|0,\d+")


def read_digits(digits: str, language: str) -> Quantity:
    """One token of digits and separators.

    >>> read_digits("13,5", "en").value, read_digits("1.500", "en").others
    (13.5, (1500.0,))
    """
    if len(digits) > MOST_DIGITS:
        return Quantity(0, flaw=UNREADABLE)
    if _PADDED.fullmatch(digits):  # a time or a code, such as 0500
        return Quantity(0, flaw=UNREADABLE)
    dotted = _DOTTED_THOUSANDS.fullmatch(digits)
    european = digits.replace(".", "").replace(",", ".")
    if _PLAIN.fullmatch(digits):
        two_ways = dotted or (language != ENGLISH and digits.count(",") == 1 and "." not in digits)
        return Quantity(
            float(digits.replace(",", "")), others=(float(european),) if two_ways else ()
        )
    if dotted:
        return Quantity(float(european))
    if _DECIMAL_COMMA.fullmatch(digits):
        value = float(european)
        # "300,22" may as well be two answers.
        return Quantity(value, unsure=language == ENGLISH and value >= 30 and digits[-2] != ",")
    return Quantity(0, flaw=UNREADABLE)
