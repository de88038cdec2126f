"""GSM-7: one character outside it would more than double the cost of a text."""

import re
import unicodedata

_BASIC = (
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_DOUBLE = "[]{}\\^|~€"
_OUTSIDE = re.compile(f"[^{re.escape(_BASIC + _DOUBLE)}]")
_LOOKALIKES = {
    **dict.fromkeys("‘’′`´", "'"),
    **dict.fromkeys("“”„″«»", '"'),
    **dict.fromkeys("–—−‐‑", "-"),
    **{"⁄": "/", "¢": "c", "°": " deg", "×": "x", "≈": "~", "±": "+/-", "\t": " "},
}
SINGLE, PART = 160, 153


def to_gsm(text: str) -> str:
    """The nearest text in GSM-7, with ? for what has no likeness there."""
    return _OUTSIDE.sub(lambda match: _nearest(match[0]), text)


def segments(text: str) -> int:
    """For a text already in GSM-7."""
    length = len(text) + sum(map(text.count, _DOUBLE))
    return 1 if length <= SINGLE else -(-length // PART)


def _nearest(character: str) -> str:
    if character in _LOOKALIKES:
        return _LOOKALIKES[character]
    if unicodedata.category(character) in ("Mn", "Cf", "Cc"):
        return ""
    plain = unicodedata.normalize("NFKD", character)
    if plain == character:
        return "?"
    return " " * ("⁄" in plain) + to_gsm(plain)  # 13½ must not become 131/2
