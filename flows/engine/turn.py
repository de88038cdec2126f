"""One turn's working memory."""

from dataclasses import dataclass, field

from flows.messages import Button, Effect, Settings
from flows.record.conclusions import Record, record_of
from flows.record.seasons import DAY, season_at
from flows.state import Doubt, Result, State
from flows.text import Text

AWAY = 0.75 * DAY  # after this, a farmer is told where they were


@dataclass(slots=True)
class Turn:
    """The state is the turn's own copy, which the engine changes in place."""

    state: State
    settings: Settings
    now: float
    says: list[Text] = field(default_factory=list)
    tips: list[Text] = field(default_factory=list)  # each sent if there is room
    next_steps: list[Text] = field(default_factory=list)  # the first that there is room for
    buttons: list[Button] = field(default_factory=list)
    follow_ups: tuple[str, ...] = ()  # topics to offer as buttons
    effects: set[Effect] = field(default_factory=set)
    result: Result | None = None
    reported: Result | None = None
    what_if: dict[str, float | None] | None = None
    bill_read: dict[str, float | None] | None = None
    topic: str = ""
    ticket: str = ""
    lapsed: Doubt | None = None  # the pending question that this turn answers or lets go
    has_read_back: bool = False  # an answer that this text gave
    repeats_question: bool = True
    is_long: bool = False  # the reply reads back a whole text, a span or a trend
    separator: str = " "
    language_before: str = ""

    def say(self, *texts: Text) -> None:
        self.says += texts

    def say_only(self, *texts: Text) -> None:
        """Say this, and leave the open question unsaid."""
        self.say(*texts)
        self.repeats_question = False

    def word(self, text: Text) -> str:
        return text.render(self.state.language)

    def record(self) -> Record:
        return record_of(self.state, self.settings)

    @property
    def season(self) -> int:
        return season_at(self.now)
