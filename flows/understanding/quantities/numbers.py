"""Stage 3: digits, fractions and dictation to numbers."""

import re
import unicodedata
from dataclasses import dataclass

from flows.state import Quantity
from flows.text import ENGLISH
from flows.understanding.quantities.dictation import END, Dictation
from flows.understanding.quantities.digits import UNREADABLE, read_digits
from flows.understanding.quantities.lexicon import UNKNOWN, Sense, Word
from flows.understanding.quantities.tokens import DIGITS, GARBLED, MARK, WORD

_DENOMINATORS = ("2", "3", "4", "8", "10", "16")
_FRACTIONS = {"quarter": 1 / 4, "three quarters": 3 / 4, "third": 1 / 3, "two thirds": 2 / 3}
_SPOKEN_SINGLY = ("ft", "in", "usd", "dime", "nickel", "mile", "day", "hr")


@dataclass(slots=True)
class Number:
    """A quantity and where it stands in the text."""

    quantity: Quantity
    start: int
    end: int
    written: str = ""  # its digits, when it is nothing but digits
    leads: tuple[str, ...] = ()  # the fields that the word before it hints at


Item = Word | Number


def read_numbers(words: list[Word], language: str) -> list[Item]:
    """The same words, with each run that makes a number replaced by it."""
    return _Parser(words, language).items()


class _Parser(Dictation):
    def __init__(self, words: list[Word], language: str) -> None:
        super().__init__(words)
        self.language = language
        self.found: list[Item] = []

    def items(self) -> list[Item]:
        while self.at < len(self.words):
            first = self.at
            quantity = self.amount()
            if quantity is None or self.at == first:  # a "number" of no words is none
                self.found.append(self.words[first])
                self.at = first + 1
                continue
            if self.is_garbled(first):
                quantity.flaw = UNREADABLE
            only = self.words[first]
            written = only.text if self.at == first + 1 and only.kind == DIGITS else ""
            self.found.append(Number(quantity, only.start, self.peek(-1).end, written))
        return self.found

    def is_garbled(self, first: int) -> bool:
        """Whether the number touches something that may be part of it: 12O, 1e9, 300/22."""
        before = self.peek(first - self.at - 1)
        if (
            self.found
            and self.found[-1] is before
            and before.sense.markers & {"hundred", "thousand"}
        ):
            return (
                self.words[first].kind == WORD
            )  # the tail of a spoken number whose head we missed
        for side, step in ((first - self.at - 1, -1), (0, 1)):
            word = self.peek(side)
            if not self.touches(side + (step < 0)):
                continue
            if word.kind in (GARBLED, DIGITS):
                return True
            leads = word.sense.unit or word.sense.labels or word.sense.hints or word.is_a("about")
            if word.kind == WORD and (
                word.sense is UNKNOWN or (step < 0 and not leads and word.is_a("filler"))
            ):
                return True
            is_unit = step > 0 and (word.sense.unit or word.text == "a")
            if word.kind == WORD and len(word.text) == 1 and not (is_unit or word.text == "x"):
                return True
            beyond = self.peek(side + step)
            unknown = word.text == "/" and beyond.kind == WORD and beyond.sense is UNKNOWN
            joined = word.text in "/." and self.touches(side + (step > 0))
            # "$3.50/1900 gal" is a list, since a price is no fraction.
            after_dollars = self.peek(side - 2).text == "$" and word.text == "/"
            if joined and (beyond.kind == DIGITS or unknown) and not after_dollars:
                return True
        return False

    def amount(self) -> Quantity | None:
        """A number with the money or fraction that is spoken after its unit."""
        quantity = self.cardinal()
        if quantity is None:
            return None
        if self.peek().text == ":" and self.touches(0) and self.peek(1).kind == DIGITS:
            below = read_digits(self.peek(1).text, ENGLISH).value
            if self.touches(1) and below:
                self.at += 2
                return Quantity(quantity.value / below, unit="ratio")
        unit, after_number = self.peek().sense.unit, self.at
        if not unit or self.peek().kind != WORD:
            return quantity
        self.at += 1
        if self.peek().kind == WORD and (fraction := self.fraction_after()):
            return Quantity(quantity.value + fraction, unit=unit)
        if unit == "usd" and quantity.value < 100 and (cents := self.cents()) is not None:
            return Quantity(quantity.value + cents / 100, unit=unit)
        self.at = after_number
        return quantity

    def cents(self) -> float | None:
        is_joined = self.peek().is_a("and")
        self.at += is_joined
        cents = self.spoken_below_100()
        if (
            cents is None
            and self.peek().kind == DIGITS
            and re.fullmatch(r"\d\d?", self.peek().text)
        ):
            cents = float(self.peek().text)
            self.at += 1
        if cents is not None and self.peek().sense.unit == "cent":
            self.at += 1
            return cents
        if self.peek() is END or self.peek().is_a("per"):
            return cents
        # "A dollar sixty and we spent...": cents, unless the number goes on or has its own unit.
        after = self.peek()
        goes_on = (
            after.sense.unit or after.sense.labels or after.sense.markers & {"hundred", "thousand"}
        )
        return cents if not (is_joined or goes_on) and self.peek(-1).kind == WORD else None

    def cardinal(self) -> Quantity | None:
        quantity = self.below_thousand()
        if quantity is None:
            return None
        total, last_scale = 0.0, 1e9
        while (scale := self.scale()) and scale < last_scale:
            word = self.peek()
            self.at += 1
            part = total + quantity.value * scale
            goes_on = (self.peek().sense.number or 0) >= 100
            if word.is_a("either scale") and self.language == ENGLISH and goes_on:
                scale, part = 1e3, total + quantity.value * 1e3
            elif word.is_a("either scale") and self.language == ENGLISH:
                quantity.value, quantity.others = part, (quantity.value * 1000,)
                return quantity
            total, last_scale = part, scale
            rest = self.rest_after(word)
            if rest is None:
                return Quantity(total, about=quantity.about, flaw=quantity.flaw)
            quantity = rest
        if total:
            return Quantity(total + quantity.value, unsure=quantity.unsure or quantity.value < 10)
        return quantity

    def rest_after(self, scale_word: Word) -> Quantity | None:
        """The "seven hundred" of "nineteen thousand seven hundred"."""
        before = self.at
        self.at += self.peek().is_a("and")
        ends_there = (
            self.peek(1) is END or self.peek(1).sense.unit == "usd" or self.peek(1).is_a("hundred")
        )
        spoken = self.peek().sense.number is not None
        digits = self.peek().kind == DIGITS and ends_there and len(scale_word.text) > 1
        if (spoken or digits) and (rest := self.below_thousand()) and rest.value < 1000:
            return rest
        self.at = before
        return None

    def scale(self) -> float:
        word = self.peek()
        if word.is_a("thousand"):
            return 1e3
        # The m of "52m gallons".
        shorthand = word.text in ("m", "mm") and self.peek(1).sense.unit in ("gal", "l", "kwh")
        return 1e6 if word.is_a("million") or shorthand else 0

    def below_thousand(self) -> Quantity | None:
        quantity = self.first_part()
        if quantity is None or quantity.flaw:
            return quantity
        if self.peek().is_a("hundred"):
            self.at += 1
            quantity = Quantity(quantity.value * 100, about=quantity.about)
            quantity.value += self.after_hundreds()
        quantity.value += self.decimals() or self.fraction_after()
        return quantity

    def first_part(self) -> Quantity | None:
        word, following = self.peek(), self.peek(1)
        if word.kind == GARBLED:
            self.at += 1
            return Quantity(0, flaw=UNREADABLE)
        if fraction := self.written_fraction():
            return Quantity(fraction)
        if word.kind == DIGITS:
            self.at += 1
            if following.kind == DIGITS and re.fullmatch(r"0\d\d", following.text):
                self.at += 1
                return read_digits(f"{word.text},{following.text}", ENGLISH)
            return read_digits(word.text, self.language)
        if word.sense.number is not None:
            return self.spoken()
        if word.kind != WORD:
            return None
        return self.implied(word, following)

    def implied(self, word: Word, following: Word) -> Quantity | None:
        """Numbers that open with no number word: a hundred, a foot, half an inch, point eight."""
        scaled = (
            following.is_a("hundred") or following.is_a("thousand") or following.is_a("million")
        )
        is_spoken = following.sense.unit in _SPOKEN_SINGLY and following.text != "$"  # "a $900 bid"
        if word.is_a("article") and (scaled or is_spoken):
            if self.follows_a_number() and not following.is_a("hundred") and not self.counts_on():
                return None  # "$8 a thousand", "80 cents a foot"
            self.at += 1
            return Quantity(1)
        more = following.sense.number is not None and word.sense.unit == "usd"
        more |= following.is_a("quarter") or (following.is_a("and") and self.peek(2).is_a("half"))
        if word.sense.unit in _SPOKEN_SINGLY and more and not self.follows_a_number():
            return Quantity(1)  # "buck fifty", "foot and a half"
        if word.is_a("couple") and (scaled or following.sense.unit):
            self.at += 1
            return Quantity(2, about=True, unsure=True)
        if word.is_a("half") and (following.is_a("article") or following.sense.unit or scaled):
            self.at += 1 + following.is_a("article")
            return Quantity(0.5)
        if (word.is_a("point") and following.sense.number is not None) or (
            word.is_a("point") and following.is_a("oh")
        ):
            return Quantity(0)
        if word.is_a("either scale") and (following.sense.number or 0) >= 100:
            word.sense = Sense(markers={"thousand"})  # only Spanish goes on so: "mil quinientos"
        if word.is_a("hundred") or (word.is_a("thousand") and word.text not in ("k", "grand")):
            if self.peek(-1).is_a("article"):
                return None
            # "a few hundred", "several thousand"
            vague = self.peek(-1).kind == WORD and self.peek(-1).sense is UNKNOWN
            self.at += vague
            return Quantity(1, flaw=UNREADABLE * vague)
        return None

    def counts_on(self) -> bool:
        """Whether the "a thousand" here is an amount, with more number or a unit after it."""
        after = self.peek(2)
        is_scale = not self.peek(1).sense.unit
        return is_scale and (
            after.sense.number is not None or after.is_a("and") or bool(after.sense.unit)
        )

    def follows_a_number(self) -> bool:
        for item in reversed(self.found[-4:]):
            if isinstance(item, Number) or item.sense.unit:
                return True
            if (
                item.kind == MARK
                or item.sense.leads
                or item.sense.choices
                or item.sense.markers & {"and", "of", "about"}
            ):
                break
        return False

    def fraction_after(self) -> float:
        before = self.at
        for marker, size in _FRACTIONS.items():
            if self.peek().is_a(marker):
                self.at += 1
                return size
        joined = self.peek().is_a("and")
        self.at += joined or self.peek().text == "-"
        if joined and self.peek().is_a("half"):
            self.at += 1
            return 0.5
        if not (fraction := self.written_fraction()):
            self.at = before
        return fraction

    def written_fraction(self) -> float:
        top, bar, bottom = self.peek(), self.peek(1), self.peek(2)
        if top.kind == MARK and top.text.isnumeric() and top.text != "³":
            self.at += 1
            return unicodedata.numeric(top.text)
        if top.kind != DIGITS or bar.text != "/" or bottom.text not in _DENOMINATORS:
            return 0
        if not (len(top.text) <= 2 and top.text.isdigit() and 0 < int(top.text) < int(bottom.text)):
            return 0
        self.at += 3
        return int(top.text) / int(bottom.text)
