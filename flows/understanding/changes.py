"""Reading what would change, and to what: "drop to 25 psi", "another 20 ft", "10% cheaper"."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import isclose
from typing import NamedTuple

from msgspec.structs import replace

from flows.fields.fuel import FUEL_CHOICES, PRICE
from flows.fields.head import LIFT, PRESSURE
from flows.fields.money import RATING
from flows.fields.water import ACRES, DEPTH, VOLUME
from flows.state import Answer, Quantity
from flows.text import Text, _, quoted
from flows.understanding.quantities.lexicon import Word
from flows.understanding.quantities.measuring import Fit, measure, tidy
from flows.understanding.quantities.numbers import Item, Number
from flows.understanding.scanning import Scan, says

FIELDS = {f.key: f for f in (ACRES, LIFT, PRESSURE, DEPTH, PRICE, RATING)}
FACTORS = {"doubles": 2.0, "halves": 0.5, "triples": 3.0}
_WATER_AS = {"hr": "hours", "pass": "passes", "times": "passes"}  # the inches follow these
_SHARES = {"a third": 1 / 3, "a quarter": 1 / 4}
_NEAR = 2.5  # a value further than this factor from today's may have been meant as a difference
_DEEPEST_WATERING_FT = 4
_LEAST_WATERING_IN = 0.1  # fewer gallons than that are fuel
_SAME_START = 0.1
_MOST_RIVALS = 4


class Rival(NamedTuple):
    key: str
    answer: Answer
    label: Text


@dataclass
class Changes:
    values: dict[str, Answer] = field(default_factory=dict)
    rivals: list[Rival] = field(default_factory=list)  # readings of one number
    problems: list[Text] = field(default_factory=list)
    cues: int = 0  # words and units that name what changes
    is_far: bool = False  # a value is nothing like today's
    starts_elsewhere: bool = False  # "from 32 to 24", where the season had neither
    is_movement: bool = False  # told as a rise or a fall


def read_changes(found: Scan, now: Mapping[str, float], fuel: str, per: str = "") -> Changes:
    """`now` and `fuel` are the season's, and `per` the unit of gas that its price was told in."""
    changes = Changes(cues=sum(says([word], *FIELDS) for word in found.words))
    changes.cues += sum(_is_a_fuel(word, fuel) for word in found.words)
    if others := fuels_named(found, fuel):
        fuel = others[-1]
        changes.values["fuel"] = Answer(fuel, fuel)
    reader = _Reader(found, now, fuel, "" if others else per, changes)
    origins: list[float] = []
    for clause in found.clauses():
        numbers = [item for item in clause if isinstance(item, Number)]
        for number in numbers:
            if not reader.is_no_new_value(number, numbers):
                reader.number(number)
            if says(found.before(number)[-2:], "from") or number.quantity.end is not None:
                origins.append(number.quantity.value)
        if not numbers:
            reader.words(clause)
    present = [now[key] for key in changes.values if key in now and key != PRICE.key]
    changes.starts_elsewhere = bool(present and found.has("from")) and any(
        not any(isclose(origin, each, rel_tol=_SAME_START) for each in present)
        for origin in origins
    )
    return changes


def fuels_named(found: Scan, present: str) -> list[str]:
    """Other than the present one."""
    named = (word.sense.choices for word in found.words if _is_a_fuel(word, present))
    fuels = (str(FUEL_CHOICES[choices[0][1]].value) for choices in named)
    return [fuel for fuel in fuels if fuel != present]


def _is_a_fuel(word: Word, present: str) -> bool:
    """ "Gas" names two fuels, and is said of any that goes in a tank."""
    sure = [choice for choice in word.sense.choices if not choice[2]]
    return len(sure) == 1 or (bool(sure) and present == "electricity")


@dataclass
class _Reader:
    found: Scan
    now: Mapping[str, float]
    fuel: str
    per: str
    changes: Changes

    def is_no_new_value(self, number: Number, numbers: list[Number]) -> bool:
        """The 12 of "10 instead of 12" and of "from 12 inches down to 10"; a year."""
        before, unit = self.found.before(number)[-2:], self.found.unit_of(number)
        is_origin = says(before, "from") and number is not numbers[-1]
        is_year = number.written.isdigit() and 2000 < number.quantity.value < 2100 and not unit
        return says(before, "not") or is_origin or is_year or unit == "yr"

    def words(self, clause: list[Item]) -> None:
        """A change with no number: "diesel doubles", "a third less water", "up to standard"."""
        words = [item for item in clause if isinstance(item, Word)]
        key = next((key for key in self._cued(words, loosely=True) if key != RATING.key), "")
        factor = next((size for name, size in FACTORS.items() if says(words, name)), None)
        share = next((size for name, size in _SHARES.items() if says(words, name)), None)
        if share and key in self.now and (sign := _sign(key, words)):
            if key == PRICE.key:  # "a quarter more" may be 25 cents
                self._offer([self._rival(key, self.now[key] * (1 + sign * share), key),
                             self._rival(key, self.now[key] + sign * share, key)], "")  # fmt: skip
                return
            factor = 1 + sign * share
        if factor and key in self.now:
            self.changes.values[key] = Answer(tidy(self.now[key] * factor), key, moved="share")
            self.changes.cues += 1
        elif says(words, "to standard") or (self.found.numbers and says(words, "mended")):
            top = Answer(self.now.get("attainable_pct", 100), RATING.key)
            self.changes.values.setdefault(RATING.key, top)
            self.changes.cues += 1

    def number(self, number: Number) -> None:
        found = self.found
        quantity = replace(found.quantity(number), about=False, spread=0, unsure=False)
        before, after = self._own_words_before(number), found.after(number)[:4]
        is_difference = quantity.end is None and _is_a_difference(before, after)
        if quantity.end is not None:  # "from 40 to 25"
            quantity.value, quantity.end = quantity.end, None
        if is_difference and (years := self._years_over(number)):
            quantity.value *= years
            quantity.unit = quantity.unit.removesuffix("/yr")
        around = [*before[::-1], *after]
        self.changes.is_movement |= is_difference or says(around, "up", "down")
        cued = self._cued(around, loosely=quantity.unit == "pct")
        self.changes.cues += bool(quantity.unit) and not cued
        others = [key for key in cued if key != RATING.key]
        if quantity.unit == "pct" and others and (is_difference or RATING.key not in cued):
            key, sign = others[0], _sign(others[0], around)
            value = self.now.get(key, 0) * (1 + sign * quantity.value / 100)
            rivals = [self._rival(key, value, quantity.words, "share")] * bool(sign)
        elif quantity.unit == "pct" and is_difference and not cued:
            rivals = []  # "10% more" does not say of what
        elif (told := self.now.get(_WATER_AS.get(quantity.unit, ""))) and DEPTH.key in self.now:
            step = _sign(DEPTH.key, around) * quantity.value
            share = (told + step if is_difference else quantity.value) / told
            depth = round(self.now[DEPTH.key] * share, 2)
            rivals = [self._rival(DEPTH.key, depth, quantity.words, "share")]
        elif inches := self._volume_in_inches(quantity):
            step = _sign(DEPTH.key, around) * inches
            depth = self.now[DEPTH.key] + step if is_difference else inches
            rivals = [self._rival(DEPTH.key, round(depth, 3), quantity.words, "share")]
        else:
            keys = self._keys(quantity, cued)
            read = self._as_difference if is_difference else self._as_value
            rivals = [
                each
                for key in keys
                for each in read(key, self._as_told(key, quantity), around, len(keys) > 1)
            ]
        self._offer([] if quantity.flaw else rivals, quantity.words)

    def _volume_in_inches(self, quantity: Quantity) -> float:
        """Of water, as in "40 million gallons"; 0 for any other quantity."""
        size = VOLUME.scale.units.get(quantity.unit, 0) if VOLUME.scale and quantity.unit else 0
        if not (size and self.now.get(ACRES.key) and DEPTH.key in self.now):
            return 0
        inches = quantity.value * size / self.now[ACRES.key]
        return inches if inches >= _LEAST_WATERING_IN else 0

    def _as_told(self, key: str, quantity: Quantity) -> Quantity:
        """A farmer who buys by the dekatherm means a dollar a dekatherm, and cents a therm."""
        money = quantity.unit or "usd"
        is_usual = money == ("usd" if self.per == "dth" else "cent")
        is_his = key == PRICE.key and self.per in ("dth", "therm", "ccf") and is_usual
        return replace(quantity, unit=f"{money}/{self.per}") if is_his else quantity

    def _offer(self, rivals: list[Rival | None], words: str) -> None:
        sound = [each for each in rivals if each]
        if len(sound) == 1:
            self.changes.values[sound[0].key] = sound[0].answer
        elif sound and len(sound) <= _MOST_RIVALS and not self.changes.rivals:
            self.changes.rivals = sound
        else:
            text = _(
                'I could not tell what "{words}" would change. Say it like: what if lift is 200.'
            )
            self.changes.problems.append(text.fill(words=quoted(words)))

    def _own_words_before(self, number: Number) -> list[Word]:
        """Without the unit and label that trail the number before."""
        before = self.found.before(number)
        first = self.found.place(before[0]) if before else 0
        if first and isinstance(self.found.items[first - 1], Number):
            while before and (before[0].sense.unit or says(before[:1], *self.changes.values)):
                before = before[1:]
        return before

    def _cued(self, words: list[Word], loosely: bool) -> list[str]:
        """The fields that the words name, nearest first. "Water" is the inches only `loosely`."""
        cued = []
        for word in words:
            cued += [key for key in FIELDS if word.is_a(key)]
            cued += [PRICE.key] * bool(word.sense.choices)
        return cued + [DEPTH.key] * (loosely and says(words, "water"))

    def _years_over(self, number: Number) -> float | None:
        """As in "2 ft a year for 10 years"."""
        is_yearly = any(word.sense.unit.endswith("/yr") for word in self.found.after(number))
        spans = [each for each in self.found.numbers if self.found.unit_of(each) == "yr"]
        return spans[0].quantity.value if is_yearly and spans else None

    def _keys(self, quantity: Quantity, cued: list[str]) -> list[str]:
        if quantity.unit in ("pct", "points"):
            return [RATING.key]
        if quantity.unit in ("in", "cm", "mm"):
            return [DEPTH.key]
        if quantity.unit in ("ft", "m"):
            is_watering = quantity.value < _DEEPEST_WATERING_FT and LIFT.key not in cued
            return [
                DEPTH.key
                if (is_watering and quantity.value != round(quantity.value))
                or cued[:1] == [DEPTH.key]
                else LIFT.key
            ]
        free = [key for key in FIELDS if key not in self.changes.values]
        fitting = [key for key in free if self._size(key, quantity) is not None]
        if self.changes.values and RATING.key not in cued:
            # The 45 of "70 psi to rotators at 45" is no rating.
            fitting = [key for key in fitting if key != RATING.key]
        return [key for key in cued if key in fitting][:1] or fitting

    def _size(self, key: str, quantity: Quantity) -> float | None:
        """One of the quantity's units in the field's own; None if it is no unit of the field."""
        scale = FIELDS[key].scale_for(self.fuel)
        if scale is None:
            return None
        if quantity.unit in ("", "points"):
            return 0.01 if scale.fuel_unit == "kWh" and quantity.value >= 0.5 else 1
        return scale.units.get(quantity.unit)

    def _as_difference(
        self, key: str, quantity: Quantity, around: list[Word], _among_several: bool
    ) -> list[Rival | None]:
        sign, size = _sign(key, around), self._size(key, quantity)
        if not (sign and size and key in self.now):
            return []
        value = self.now[key] + sign * quantity.value * size
        return [self._rival(key, value, quantity.words, "step")]

    def _as_value(
        self, key: str, quantity: Quantity, around: list[Word], among_several: bool
    ) -> list[Rival | None]:
        measured = measure(FIELDS[key], quantity, self.fuel, loose=True)
        rivals: list[Rival | None] = [Rival(key, *each) for each in measured.readings]
        today = 0 if key == PRICE.key and "fuel" in self.changes.values else self.now.get(key, 0)
        value = float(measured.readings[0][0].value) if measured.readings else 0
        is_near = not today or today / _NEAR <= value <= today * _NEAR
        if among_several:
            return rivals if measured.fit == Fit.USUAL and is_near else []
        self.changes.is_far |= not is_near
        if rivals and value < today and not is_near and not says(around[:2], "to", "only"):
            rivals += [self._rival(key, today + sign * value, quantity.words) for sign in (-1, 1)]
        return rivals

    def _rival(self, key: str, value: float, words: str, moved: str = "") -> Rival | None:
        scale = FIELDS[key].scale_for(self.fuel)
        if scale is None or not scale.is_possible(value):
            return None
        answer = Answer(tidy(value), words, fuel_unit=scale.fuel_unit, moved=moved)
        return Rival(key, answer, scale.show(tidy(value)))


def _is_a_difference(before: list[Word], after: list[Word]) -> bool:
    near = [word for word in before if not says([word], "about", "article")]
    following = [word for word in after if not (word.sense.unit or says([word], "water", "of"))]
    if says(following[:1], "more", "less", "deeper", "shallower") or says(
        near[-2:], "by", "another"
    ):
        return True
    if says(near[-1:], "to", "level") or (
        says(near[-2:], "to", "level") and not says(near[-1:], "up", "down")
    ):
        return False
    return says(near, "up", "down", "deeper", "more", "less") or says(following[:1], "up", "down")


def _sign(key: str, words: list[Word]) -> int:
    """Water that falls makes a lift that rises."""
    if key == LIFT.key and says(words, "deeper", "shallower"):
        return 1 if says(words, "deeper") else -1
    if key == LIFT.key and not says(words, "the lift") and says(words, "up", "down"):
        return 1 if says(words, "down") else -1
    if says(words, "down", "less"):
        return -1
    return 1 if says(words, "up", "more", "another") else 0
