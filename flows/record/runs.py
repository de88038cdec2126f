"""Where a run stands: its values, and which question is open."""

from collections.abc import Iterable
from functools import cache

from flows.calculators import FLOWS
from flows.definition import Field, Flow, Question, Values
from flows.fields.billing import ASK_MORE_BILLS
from flows.state import Doubt, Run, State
from flows.text import _


def flow_of(run: Run) -> Flow:
    return FLOWS[run.flow]


def values_of(run: Run) -> Values:
    """A turn asks several times between changes, so its own copy of the run keeps the last."""
    values: Values | None = run.__dict__.get("values")
    if values is None or values.answers != run.answers or [*values.answers] != [*run.answers]:
        values = run.__dict__["values"] = flow_of(run).values(run.answers)
    return values


def next_question(run: Run, values: Values) -> Question | None:
    """The first that applies and is not answered; a reopened one comes first."""
    if run.ledger and run.ledger.is_open:
        return ASK_MORE_BILLS
    flow = flow_of(run)
    waiting: Iterable[Question] = (
        q for q in flow.questions if not q.is_answered(values) and q.when(values)
    )
    if run.reopened:
        waiting = sorted(waiting, key=lambda q: q.key != run.reopened)
    for question in waiting:
        if question.key in run.waived and question.key != run.reopened:
            continue
        is_wanted = question.key == run.reopened or not question.optional(values)
        if is_wanted or not (
            question.key in run.skipped or _passed_by(run, flow.questions, question)
        ):
            # A price or an amount means nothing until the fuel is known.
            return (
                flow.question_for("fuel")
                if question.field.by_fuel and not values.fuel
                else question
            )
    return None


def _passed_by(run: Run, questions: tuple[Question, ...], question: Question) -> bool:
    """A farmer who has jumped well past an optional question does not mean to answer it."""
    later = questions[questions.index(question) + 1 :]
    answered = [q for q in later if q.key in run.trail and q.key not in run.skipped]
    return not question.insists and len(answered) >= 2


def open_question(run: Run, values: Values) -> Question | None:
    """What a bare number would answer now."""
    if not run.doubts:
        return None if run.result else next_question(run, values)
    key = run.doubts[0].key
    return question_about(flow_of(run), key) if key else None


@cache
def question_about(flow: Flow, key: str) -> Question:
    question, field = flow.question_for(key), flow.fields[key]
    if question and question.field is field:
        return question
    others: tuple[Field, ...] = question.fields if question else ()
    help_ = question.help if question else _("Text the right value, with its unit.")
    return Question("confirm", field, field.name, help_, _("lift 180"), ways=(others,))


def open_doubt(state: State) -> Doubt | None:
    """The "did you mean" that a Y or an option's number would answer now."""
    return state.pending or (state.run.doubts[0] if state.run and state.run.doubts else None)


def is_a_detour(state: State) -> bool:
    """Whether a calculator is asking its questions, and he came to it from another flow."""
    run, left = state.run, state.before.run if state.before else None
    if run is None or left is None:
        return False
    return not (run.result or flow_of(run).rates_pump or run.flow == left.flow)
