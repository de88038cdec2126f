"""What a text can be doing. `understanding` makes these, and `engine` has one handler for each."""

from dataclasses import dataclass, field
from enum import StrEnum

from flows.bills import Entry, Readings
from flows.state import Answer, Doubt, Quantity
from flows.text import Text


@dataclass(slots=True)
class Billed:
    """Bills for the season's ledger."""

    entries: list[Entry]
    replaces: int | None = None  # the place of the entry that they mend or, if none, remove
    starts_over: bool = False  # they are the whole list
    is_on_top: bool = False  # of a total that was given before
    is_partial: bool = False  # more are to come
    is_all: bool = False  # no more are


@dataclass(slots=True)
class Heard:
    """The values in a text: those that are sure, those to ask about, and what was wrong."""

    answers: dict[str, Answer] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    problems: list[Text] = field(default_factory=list)
    held: dict[str, Quantity] = field(default_factory=dict)  # until the fuel is known
    season: int | None = None
    billed: Billed | None = None
    withdrawn: list[str] = field(default_factory=list)  # fields that a number was misread for

    @property
    def keys(self) -> set[str]:
        """Every field that the text has a value for, sure or not."""
        keys = {*self.answers, *self.held, *(doubt.key for doubt in self.doubts)}
        return keys | {"bill"} if self.billed else keys


class Verb(StrEnum):
    """The commands. Each is a key under `[commands]` in the word lists."""

    AGENT = "agent"
    BACK = "back"
    BLANK = "blank"
    DONE = "done"
    DROP = "drop"
    FORGET = "forget"
    HELLO = "hello"
    LANGUAGE = "language"
    MENU = "menu"
    NEW = "new"
    NO = "no"
    OK = "ok"
    PLAN = "plan"
    PUMPS = "pumps"
    REPORT = "report"
    REVOKE = "revoke"
    SKIP = "skip"
    START = "start"
    STOP = "stop"
    THANKS = "thanks"
    WHY = "why"
    YES = "yes"


@dataclass(slots=True)
class Tell:
    """Answers: `130`, `22 psi 800 gpm`."""

    heard: Heard


@dataclass(slots=True)
class Correct:
    """Replaces what was told: `sorry meant 125`, `actually the lift is 180`."""

    heard: Heard
    of_parent: bool = False  # about the check that the present flow follows


@dataclass(slots=True)
class Choose:
    """Picks an option of the open "did you mean", counted from 0."""

    option: int


@dataclass(slots=True)
class WhatIf:
    """Supposes other facts. With `in_flow`, they are answers of the present calculator."""

    changes: dict[str, Answer]
    in_flow: bool = False


@dataclass(slots=True)
class Ask:
    """A question. One topic is answered, several are offered, and none is beyond us."""

    topics: tuple[str, ...]
    is_sure: bool = True
    numbers: dict[str, dict[str, Answer]] = field(default_factory=dict)  # by offered calculator


@dataclass(slots=True)
class Explain:
    """Wants help with a field, or with the open question."""

    key: str = ""
    cannot_say: bool = False  # "no idea", as against "what do you mean"
    is_explicit: bool = False  # the whole text asks for it


@dataclass(slots=True)
class Start:
    """Opens a flow. Unless the farmer `named` it, nothing known is reused."""

    flow: str
    heard: Heard = field(default_factory=Heard)
    pump: str = ""
    named: bool = True
    is_explicit: bool = False  # by a calculator's or a pump's name, and not in plain words
    quoted: str = ""  # the work that a quote names; see `quotes.work_named`
    called: str = ""  # "north", where he says which of his pumps it is


@dataclass(slots=True)
class TurnToEarlier:
    """Goes back to the pump that was rated before this one."""


@dataclass(slots=True)
class Command:
    verb: Verb


@dataclass(slots=True)
class NamePump:
    """Saves the last check under a name or, with `old`, renames a saved pump."""

    name: str
    old: str = ""


@dataclass(slots=True)
class RemovePump:
    name: str


@dataclass(slots=True)
class Speak:
    """The farmer writes in this language, or has `chosen` it."""

    language: str
    chosen: bool = False


@dataclass(slots=True)
class Aside:
    """Nothing that we can use: `try me after 6`. The problems say why, where we know."""

    problems: list[Text] = field(default_factory=list)
    has_numbers: bool = False


@dataclass(slots=True)
class Remark:
    """What was understood needs a word back, such as why it cannot be done."""

    text: Text


@dataclass(slots=True)
class FilesSent:
    """Pictures or PDFs came with the text."""


@dataclass(slots=True)
class BillsRead:
    """What those files came to, some seconds later."""

    readings: Readings


@dataclass(slots=True)
class Unclear:
    """Two moves fit, so the farmer is asked which."""

    doubt: Doubt


Move = (
    Tell
    | Correct
    | Choose
    | WhatIf
    | Ask
    | Explain
    | Start
    | TurnToEarlier
    | Command
    | NamePump
    | RemovePump
    | Speak
    | Aside
    | Remark
    | FilesSent
    | BillsRead
    | Unclear
)


def is_a_topic(move: Move | None) -> bool:
    """Whether it is a question that we will answer, and not offer choices for."""
    return isinstance(move, Ask) and move.is_sure and bool(move.topics)
