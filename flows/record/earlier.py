"""The pump that was rated just before this one, which needs no name to be gone back to."""

from flows.calculators import FRONT_DOOR
from flows.messages import Settings
from flows.record import facts
from flows.record.conclusions import Record, record_of
from flows.state import Earlier, State

FIRST, SECOND = "first", "second"


def of_present(state: State, settings: Settings) -> Earlier | None:
    """The present pump, to be kept while another is talked of. None unless it is rated."""
    record = record_of(state, settings)
    if record.season is None:
        return None
    check = next((run for run in (state.run, state.parent) if run and run.flow == FRONT_DOOR), None)
    pump, season = (check.pump, check.season) if check else (state.known_pump, state.known_season)
    return Earlier(record.known, state.called, pump, season)


def record_before(state: State, settings: Settings) -> Record | None:
    """None where that was the same pump, checked again."""
    if state.earlier is None or not facts.differs(state.earlier.facts, facts.current(state)[0]):
        return None
    return Record(state.earlier.facts, {}, settings)


def swap(state: State, settings: Settings) -> None:
    """Make the earlier pump the present one, with its rating as the last result."""
    other = state.earlier
    assert other
    state.earlier = of_present(state, settings)
    facts.clear(state)
    state.known, state.called = dict(other.facts), other.called
    state.known_pump, state.known_season = other.pump, other.season
    run = facts.as_a_check(state)
    run.result = Record(state.known, {}, settings).season
    state.run, state.parent = run, None
