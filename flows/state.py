"""What is remembered about a farmer between turns.

These structures are stored as JSON, so they are a file format: add a field only with a default,
and never rename one, or a flow, field key or choice value that they hold.
"""

from msgspec import Struct

from flows.bills import Ledger
from flows.text import ENGLISH, Text


class Answer(Struct, frozen=True, omit_defaults=True):
    """A value in the field's own unit. A guess has `low` and `high`."""

    value: float | str
    words: str = ""
    low: float | None = None
    high: float | None = None
    fuel_unit: str = ""  # gal, kWh or mcf, where the value only has meaning in one of them
    replaced: tuple[float | str, ...] = ()
    unit: str = ""  # that gas was told in, since a therm is heat and an mcf is not
    moved: str = ""  # a what-if told as a "share" of the fact or a "step" from it

    @property
    def is_guess(self) -> bool:
        return self.low is not None


class Quantity(Struct, omit_defaults=True):
    """A number as the farmer wrote it, with the words around it, before it answers anything."""

    value: float
    words: str = ""
    unit: str = ""
    end: float | None = None  # of a range
    others: tuple[float, ...] = ()  # other ways to read the digits: 1.500
    as_price: float | None = None  # "three ten"
    about: bool = False
    spread: float = 0  # the share that it may be off, where that is more than for "about"
    unsure: bool = False
    partial: bool = False  # said to be for part of the season
    flaw: str = ""


class Option(Struct, frozen=True, omit_defaults=True):
    """One way to settle a doubt."""

    label: Text
    sets: dict[str, Answer] = {}
    clears: tuple[str, ...] = ()
    accepts: str = ""  # a check that is then not raised again
    action: str = ""
    target: str = ""  # what the action is done to


class Doubt(Struct, frozen=True, omit_defaults=True):
    """A "did you mean". With `yes_no`, the options are what Y and, if given, N do."""

    prompt: Text
    options: tuple[Option, ...]
    key: str = ""  # the field that a bare number would answer instead
    yes_no: bool = False
    passing: bool = False  # dropped as soon as any answer changes
    suspect: bool = False  # the answers, taken together, are not believable
    unusual: bool = False  # the reading is clear, and only its size is in question


class Line(Struct, frozen=True, omit_defaults=True):
    """A worksheet line, with the value as it was shown."""

    label: Text
    value: Text | str
    unit: Text | None = None


class Result(Struct, omit_defaults=True):
    """A flow's outcome. It holds all that is needed to show it again as it was given."""

    figures: dict[str, float | bool | None]
    summary: list[Text]
    lines: list[Line]
    tips: list[Text] = []  # next steps, of which the first that fits is sent
    suspect: bool = False
    gives: dict[str, Answer] = {}  # what it measured, for the question that it helped with
    # The engine fills in the rest.
    flow: str = ""
    title: Text | None = None
    answers: dict[str, Answer] = {}
    fuel: str = ""
    inputs: list[Line] = []
    season: int | None = None
    pump: str = ""
    trend: list[tuple[int, float]] = []
    spans: dict[str, tuple[float, float]] = {}  # of the figures that other flows borrow
    plan: list[Text] = []


class Undo(Struct, omit_defaults=True):
    """How to take the last text back when the farmer edits it."""

    asked: str
    before: dict[str, Answer | None]


class Run(Struct, omit_defaults=True, dict=True):
    """One flow in progress, or finished and open to correction."""

    flow: str
    answers: dict[str, Answer] = {}
    skipped: list[str] = []
    trail: list[str] = []  # questions in the order they were settled, for BACK
    reopened: str = ""
    doubts: list[Doubt] = []
    held: dict[str, Quantity] = {}  # waiting for the fuel to be named
    offered: dict[str, Answer] = {}  # known from before, taken when their question comes up
    accepted: list[str] = []
    undo: Undo | None = None
    result: Result | None = None
    pump: str = ""
    season: int | None = None
    borrowed: list[str] = []  # the answers that came from the record
    last_told: list[str] = []  # the answers that the last text gave
    opened_with: int = 0  # how much of the trail the opening text made
    pressed: list[str] = []  # questions that the farmer has once been told he cannot skip
    waived: list[str] = []  # ... and that he has skipped all the same
    ledger: Ledger | None = None


class Measure(Struct, omit_defaults=True):
    """A change that the farmer has explored. Its dollars are worked when they are wanted."""

    answers: dict[str, Answer]
    flow: str = ""  # the calculator that it was explored in; empty for a what-if
    borrowed: list[str] = []


class PumpCheck(Struct, frozen=True):
    conversation: int
    season: int
    rating_pct: float
    excess_cost: float | None
    suspect: bool = False


class Pump(Struct, omit_defaults=True):
    name: str
    facts: dict[str, Answer] = {}
    checks: list[PumpCheck] = []

    def by_season(self) -> list[PumpCheck]:
        """The last check of each season, oldest season first."""
        latest = {check.season: check for check in self.checks}
        return [latest[season] for season in sorted(latest)]


class Earlier(Struct, omit_defaults=True):
    """The pump that was rated before the present one."""

    facts: dict[str, Answer]
    called: tuple[str, ...] = ()
    pump: str = ""
    season: int | None = None


class State(Struct, omit_defaults=True):
    language: str = ENGLISH
    conversation: int = 0  # counts up; each new number is a new conversation
    last_conversation: int = 0  # above `conversation` once BACK has undone a start
    run: Run | None = None
    parent: Run | None = None  # the run that `run` helps or follows
    known: dict[str, Answer] = {}
    known_at: float = 0
    known_pump: str = ""  # the saved pump, and its season, that `known` is about
    known_season: int | None = None
    called: tuple[str, ...] = ()  # how he has pointed at that pump: "north", "second"
    earlier: Earlier | None = None
    tested: dict[str, Answer] = {}  # what the last on-the-spot test of that pump was told
    proposed: Doubt | None = None  # a measurement that is not yet known to be a fact
    explored: list[Measure] = []
    last_explored: Measure | None = None  # while a quote would be about it
    supposed: dict[str, Answer] = {}  # by the what-if in our last answer, for one that follows it
    supposed_dollars: tuple[float, ...] = ()  # ... and what that came to
    offered_rule_out: bool = False  # other loads on the bill, once for each pump
    asked_to_rule_out: bool = False  # ... in our last reply
    before: "State | None" = None  # as it was before the last start, for BACK
    pumps: list[Pump] = []
    pending: Doubt | None = None  # a question that belongs to no flow, and lasts one turn
    awaiting: str = ""  # when files were sent, until a start or a typed total makes them stale
    chose_language: bool = False
    said: list[str] = []  # our last replies, to know a quotation of them
    misses: int = 0
    helps: int = 0  # given in a row, at one question
    stalled: int = 0  # turns in a row that changed nothing
    seen_at: float = 0
