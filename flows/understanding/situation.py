"""The moment at which a text arrives, which is all that it can be understood against."""

from functools import cached_property

from flows.advice.matching import Match, is_elsewhere, match
from flows.calculators import FLOWS, FRONT_DOOR
from flows.definition import Flow, Question, Values
from flows.messages import Settings
from flows.record.conclusions import Record, record_of
from flows.record.runs import flow_of, open_question, values_of
from flows.record.seasons import season_at
from flows.state import Run, State
from flows.understanding.expecting import by_our_figures, leanings
from flows.understanding.quantities.findings import Context, Reading
from flows.understanding.quantities.reader import read


class Situation:
    """Nothing here changes the state. Before any run, the front door stands open."""

    def __init__(self, state: State, settings: Settings, now: float, language: str) -> None:
        self.state, self.settings, self.now, self.language = state, settings, now, language
        self.run = state.run
        self.flow = flow_of(self.run) if self.run else FLOWS[FRONT_DOOR]
        self.values = values_of(self.run) if self.run else Values({})
        self.asked = open_question(self.run, self.values) if self.run else None
        self._readings: dict[str, Reading] = {}
        self._matches: dict[str, Match] = {}
        self._elsewhere: dict[str, bool] = {}

    @cached_property
    def record(self) -> Record:
        return record_of(self.state, self.settings)

    @property
    def has_result(self) -> bool:
        return self.run is not None and self.run.result is not None

    def read(self, text: str) -> Reading:
        """As an answer in the present flow."""
        if text not in self._readings:
            self._readings[text] = self.read_as(text, self.flow, self.asked, self.values)
        return self._readings[text]

    def match(self, text: str) -> Match:
        """The topic or calculator that a text asks for."""
        if text not in self._matches:
            of_moment = leanings(self.state, self.asked, is_rated=self.record.rating is not None)
            of_text = by_our_figures(text, self.record.figures())
            self._matches[text] = match(text, self.settings.local, {**of_moment, **of_text})
        return self._matches[text]

    def is_elsewhere(self, text: str) -> bool:
        if text not in self._elsewhere:
            reading = self.read(text)
            could_be = bool(reading.foreign) and reading.has_numbers
            self._elsewhere[text] = could_be and is_elsewhere(text)
        return self._elsewhere[text]

    def read_for(self, text: str, run: Run) -> Reading:
        """As a change to another run's answers."""
        return self.read_as(text, flow_of(run), None, values_of(run))

    def read_as(
        self,
        text: str,
        flow: Flow,
        asked: Question | None = None,
        values: Values | None = None,
        addressed: bool = False,
    ) -> Reading:
        context = self.context(flow, asked, Values({}) if values is None else values)
        return read(text, context._replace(addressed=True) if addressed else context)

    def context(self, flow: Flow, asked: Question | None, values: Values) -> Context:
        return Context(flow, asked, values, self.language, season_at(self.now) + 1)
