"""The pieces that a flow is declared with. docs/flows.md shows them in use."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from flows.state import Answer, Doubt, Result
from flows.text import Text, number

Span = tuple[float, float]


class Uncertainty(Protocol):
    """What the farmer's guesses do to each figure of a result."""

    def span(self, figure: str) -> Span | None: ...

    def widest(self, figure: str) -> "Field": ...


class Values(dict[str, float]):
    """The numbers known so far, given or derived, with the chosen words beside them."""

    __slots__ = ("answers", "chosen", "known", "uncertainty")

    def __init__(self, answers: Mapping[str, Answer]) -> None:
        self.answers = dict(answers)
        self.chosen: dict[str, str] = {}
        self.known = set(answers)
        self.uncertainty: Uncertainty | None = None
        for key, answer in answers.items():
            if isinstance(value := answer.value, str):
                self.chosen[key] = value
            else:
                self[key] = value

    def put(self, key: str, value: float | str) -> None:
        self.known.add(key)
        if isinstance(value, str):
            self.chosen[key] = value
        else:
            self[key] = value

    def has(self, *keys: str) -> bool:
        return self.known.issuperset(keys)

    def has_any(self, *keys: str) -> bool:
        return not self.known.isdisjoint(keys)

    def span(self, figure: str) -> Span | None:
        """The least and most that a figure of the result could be; None if nothing was guessed."""
        return self.uncertainty.span(figure) if self.uncertainty else None

    def widest(self, figure: str) -> "Field":
        """The guess that moves the figure most. Only for a figure that has a span."""
        assert self.uncertainty
        return self.uncertainty.widest(figure)

    def everything(self) -> dict[str, float | str]:
        return {**self, **self.chosen}

    @property
    def fuel(self) -> str:
        return self.chosen.get("fuel", "")


Condition = Callable[[Values], bool]
Check = Callable[[Values], Doubt | None]


def always(_values: Values) -> bool:
    return True


def never(_values: Values) -> bool:
    return False


class Slip(NamedTuple):
    """What a number written in one of `units` may really be, when it makes no sense as written."""

    units: tuple[str, ...]
    factor: float
    label: Text | None = None  # names the reading when the converted value alone would not
    size: float = 1  # of the number in that label
    unit: str = ""  # that it would then be in
    certain: bool = False  # taken without a question


@dataclass(frozen=True, eq=False)
class Scale:
    """How a number is measured. `units` maps a unit to its size in the field's own unit."""

    shown: Text
    units: Mapping[str, float]
    usual: tuple[float, float]  # outside this, confirm
    possible: tuple[float, float]  # outside this, refuse
    loose_units: Mapping[str, float] = field(default_factory=dict)  # only if asked or labelled
    slips: tuple[Slip, ...] = ()
    digits: Callable[[float], str] = lambda value: number(value, 4)
    wording: Callable[[float], Text] | None = None  # where filling in `shown` is not enough
    fuel_unit: str = ""
    is_price: bool = False
    whole: bool = False
    is_chosen: bool = False  # and not measured, so that "about" gives it no span
    typical: tuple[float, float] | None = None  # most answers, where that is narrower than usual

    def show(self, value: float) -> Text:
        if self.wording:
            return self.wording(value)
        return self.shown.fill(value=self.digits(value))

    def is_usual(self, value: float) -> bool:
        in_range = self.usual[0] <= value <= self.usual[1] or value == 0 == self.possible[0]
        return in_range and self.is_possible(value)

    def is_possible(self, value: float) -> bool:
        if self.whole and value != round(value):
            return False
        # A hair above zero is nothing anyone measured, and would overflow a division.
        return self.possible[0] <= value <= self.possible[1] and not 0 < value < 1e-4


class Choice(NamedTuple):
    """A word that answers a field. On a numeric field it may stand for a range, as a guess."""

    value: float | str
    label: Text
    span: tuple[float, float] | None = None
    listed: bool = True
    names: str = ""  # spellings that are the same in every language, such as a make and model


class Cues(NamedTuple):
    """How the reader tells a field from others. Its label words are in `locale/`."""

    words_of: str = ""  # the entry in the word lists, where that is not the field's key
    needs_label: bool = False  # its unit alone is not enough, unless it was asked for
    beside: tuple[str, ...] = ()  # the fields in whose company a hint or a unit is enough
    scope: str = ""  # only for numbers said of this fuel
    often_an_aside: bool = False  # unlabelled, beside the answer to another question
    alone: Text | None = None  # asks again, when it is given but does not answer its question
    refusal: Text | None = None  # makes it a trap: recognized, explained and never kept


@dataclass(frozen=True, eq=False)
class Field:
    """Something a farmer can tell us."""

    key: str
    name: Text
    scale: Scale | None = None
    choices: tuple[Choice, ...] = ()
    by_fuel: Mapping[str, Scale] = field(default_factory=dict)  # instead of `scale`
    season_total: bool = False
    cross_check: bool = False  # on top of another way to answer, it is compared, not swapped in
    remembered: bool = True  # offered to later flows
    carries_over: bool = False  # ... even to those that would never ask for it
    measure: Text | None = None  # how to turn a guess of it into a measurement
    cues: Cues = Cues()  # noqa: RUF009 (a tuple)

    def cued(self, **changes: Any) -> "Field":
        """The same field, recognized another way in one flow."""
        return replace(self, cues=self.cues._replace(**changes))

    @property
    def listed_as(self) -> str:
        return self.cues.words_of or self.key

    @property
    def is_numeric(self) -> bool:
        return self.scale is not None or bool(self.by_fuel)

    def scale_for(self, fuel: str, fuel_unit: str = "") -> Scale | None:
        if not self.by_fuel:
            return self.scale
        fitting = (scale for scale in self.by_fuel.values() if scale.fuel_unit == fuel_unit)
        scale = self.by_fuel.get(fuel)
        return scale if scale and fuel_unit in ("", scale.fuel_unit) else next(fitting, None)

    def show(self, value: float | str, fuel: str = "", fuel_unit: str = "") -> Text:
        scale = self.scale_for(fuel, fuel_unit)
        if isinstance(value, str) or scale is None:
            return next(choice.label for choice in self.choices if choice.value == value)
        return scale.show(value)


@dataclass(frozen=True, eq=False)
class Question:
    """Asks for `field`. Each of `ways` is another set of fields that can stand in for it."""

    name: str
    field: Field
    prompt: Text | Callable[[Values], Text]
    help: Text
    example: Text | Callable[[Values], Text]
    ways: tuple[tuple[Field, ...], ...] = ()
    traps: tuple[Field, ...] = ()
    settled_by: tuple[str, ...] = ()  # keys that make the question needless
    when: Condition = always
    optional: Condition = never
    insists: bool = False  # optional, but asked even of a farmer who sent everything at once
    if_skipped: Text | None = None  # a caution that the result then carries
    needed: Text | None = None  # why SKIP cannot pass it
    more_help: Text | None = None  # for a farmer whom `help` did not help
    way_on: Text | None = None  # with one, a second SKIP passes it all the same
    companions: tuple[Field, ...] = ()  # never asked, but part of any flow that asks this
    borrows_field: bool = False  # its field is a way to answer another question, which owns it
    numbered: bool = True  # False for a follow-up, which shares the number before it

    @cached_property
    def key(self) -> str:
        return self.field.key

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return (self.field, *(field for way in self.ways for field in way))

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(field.key for field in (*self.fields, *self.traps))

    @cached_property
    def all_ways(self) -> tuple[frozenset[str], ...]:
        return tuple(frozenset(f.key for f in way) for way in ((self.field,), *self.ways))

    def is_answered(self, values: Values) -> bool:
        return self.key in values.known or not values.known.isdisjoint(self.settled_by)


class Rule(NamedTuple):
    """Derives `key` from `sources`. `derive` may return None where the rule does not apply."""

    key: str
    sources: tuple[str, ...]
    derive: Callable[[Values], float | str | None]


@dataclass(frozen=True, eq=False)
class Flow:
    """A calculator: its questions, and one function from their answers to a result."""

    name: str
    command: Text  # what the farmer texts
    title: Text
    menu: Text  # the farmer's question that MENU lists it under
    questions: tuple[Question, ...]
    work: Callable[[Values], Result]
    extras: tuple[Field, ...] = ()  # never asked, but taken when given
    rules: tuple[Rule, ...] = ()
    checks: tuple[Check, ...] = ()  # after every answer
    last_checks: tuple[Check, ...] = ()  # once all are in
    defaults: Mapping[str, float] = field(default_factory=dict)
    pairs: tuple[tuple[str, str], ...] = ()  # two values of one kind fill these in order
    helps: str = ""  # the key of a question that it can answer for another flow
    follows: bool = False  # carries on the conversation of the result before it
    adopting: Text | None = None  # asks whether what it measured replaces the record's {old}
    measure: Text | None = None  # its `annual_saving` in a PLAN, where the title will not do
    quote_key: Callable[[Values], str] | None = None  # the field that a quote for it answers
    worked_keys: tuple[str, ...] = ()  # it works these out itself, so it never borrows them
    figures: Callable[[Values], dict[str, float | bool | None]] | None = None  # `work`'s, unworded
    rates_pump: bool = False  # its result goes into a saved pump's trend

    @cached_property
    def fields(self) -> dict[str, Field]:
        asked = (f for question in self.questions for f in (*question.fields, *question.traps))
        companions = (f for question in self.questions for f in question.companions)
        return {f.key: f for f in (*asked, *companions, *self.extras)}

    @cached_property
    def questions_with_ways(self) -> tuple[Question, ...]:
        return tuple(question for question in self.questions if question.ways)

    @cached_property
    def _question_by_key(self) -> dict[str, Question]:
        by_way = {
            key: question
            for question in self.questions
            for key in question.keys
            if not question.borrows_field
        }
        return by_way | {q.key: q for q in self.questions if not q.borrows_field}

    @cached_property
    def _fields_by_unit(self) -> dict[str, list[Field]]:
        by_unit: dict[str, list[Field]] = {}
        for each in self.fields.values():
            scales = [each.scale] if each.scale else list(each.by_fuel.values())
            for unit in {u for scale in scales for u in ("", *scale.units, *scale.loose_units)}:
                by_unit.setdefault(unit, []).append(each)
        return by_unit

    def fields_taking(self, unit: str) -> list[Field]:
        return self._fields_by_unit.get(unit, [])

    def question_for(self, key: str) -> Question | None:
        return self._question_by_key.get(key)

    def values(self, answers: Mapping[str, Answer]) -> Values:
        """The answers with all that the rules derive from them. The first rule for a key wins."""
        values = Values(answers)
        known = values.known
        grown = True
        while grown:
            grown = False
            for key, sources, derive in self.rules:
                if key in known or not known.issuperset(sources):
                    continue
                if (value := derive(values)) is not None:
                    values.put(key, value)
                    grown = True
        return values


def text_for(text: Text | Callable[[Values], Text], values: Values) -> Text:
    return text if isinstance(text, Text) else text(values)
