"""Which question is open, and how it is put."""

import zlib
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from flows.definition import Field, Flow, Question, Values, text_for
from flows.engine.turn import Turn, flow_of, values_of
from flows.messages import Button
from flows.reading.choices import is_numeric
from flows.state import Doubt, Run, State
from flows.text import Text, _


class Prompt(NamedTuple):
    asking: str | None
    says: list[Text]
    choices: list[Button]
    actions: list[Button]
    progress: tuple[int, int] | None
    token: str


def next_question(run: Run, values: Values) -> Question | None:
    """The first that applies and is not answered; a reopened one comes first."""
    flow = flow_of(run)
    waiting: Iterable[Question] = (
        q for q in flow.questions if not q.is_answered(values) and q.when(values)
    )
    if run.reopened:
        waiting = sorted(waiting, key=lambda q: q.key != run.reopened)
    for question in waiting:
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


def prompt(turn: Turn) -> Prompt:
    state, run = turn.state, turn.state.run
    if doubt := state.pending or (run.doubts[0] if run and run.doubts else None):
        return _doubt_prompt(turn, doubt)
    values = values_of(run) if run else None
    question = open_question(run, values) if run and values is not None else None
    if run is None or values is None or question is None:
        return Prompt(None, [], [], [], None, _token(state, "done"))

    numbered = [
        q for q in flow_of(run).questions if q.numbered and (q.when(values) or q is question)
    ]
    progress = (numbered.index(question) + 1, len(numbered)) if question.numbered else None
    text = text_for(question.prompt, values)
    if progress and progress[1] > 1:
        text = _(
            "{step}/{steps} {question}",
            step=str(progress[0]),
            steps=str(progress[1]),
            question=text,
        )
    says, field = [text], question.field
    choices = []
    if not is_numeric(field):
        labels = [choice.label for choice in field.choices if choice.listed]
        says.append(_numbered(labels))
        choices = [Button(turn.word(label), str(at)) for at, label in enumerate(labels, 1)]
    elif guesses := [choice for choice in field.choices if choice.span]:
        choices = [Button(turn.word(each.label), each.words.partition("?")[0]) for each in guesses]
    actions = [Button(turn.word(_("Back")), "back")] if run.trail or state.parent else []
    if question.optional(values):
        actions.append(Button(turn.word(_("Skip")), "skip"))
    actions.append(Button(turn.word(_("Explain")), "?"))
    return Prompt(question.name, says, choices, actions, progress, _token(state, question.key))


def _doubt_prompt(turn: Turn, doubt: Doubt) -> Prompt:
    if doubt.yes_no:
        says = [doubt.prompt, _("Y/N")]
        choices = [Button(turn.word(_("Yes")), "yes"), Button(turn.word(_("No")), "no")]
    else:
        labels = [option.label for option in doubt.options]
        says = [doubt.prompt, _numbered(labels)]
        choices = [Button(turn.word(label), str(at)) for at, label in enumerate(labels, 1)]
    return Prompt("confirm", says, choices, [], None, _token(turn.state, repr(doubt)))


def _numbered(labels: list[Text]) -> Text:
    items = [_("{number}) {choice}", number=str(at), choice=it) for at, it in enumerate(labels, 1)]
    return Text("{items}", {"items": items})


def _token(state: State, about: str) -> str:
    """Names the open question, so that a button under an older one can be told apart."""
    flow = state.run.flow if state.run else ""
    return f"{zlib.crc32(f'{state.conversation}|{flow}|{about}'.encode()):08x}"
