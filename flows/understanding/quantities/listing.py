"""Bare numbers in a list of figures: "165, 44 psi, 13 inches, 3.40, 9300".

People list figures in about the order that we ask them, and a price is nothing like a bill. A bare
number is placed only where its size and its place in the list leave one open question for it.
"""

from msgspec.structs import replace

from flows.definition import Question
from flows.understanding.quantities.evidence import is_typical
from flows.understanding.quantities.findings import Context
from flows.understanding.quantities.measuring import Fit, measure
from flows.understanding.quantities.mentions import Mention, is_break
from flows.understanding.quantities.placing import Candidate, Placement

LEAST_SEASON_GAL = 1500
_LONGEST_LIST = 10
_PLAINLY_A_LIST = 4
_DOZEN = 12


def place_listed(placed: list[Placement], context: Context, fuel: str) -> list[Placement]:
    if not 1 < len(placed) <= _LONGEST_LIST or context.only_asked or not context.flow.rates_pump:
        return placed
    placed = [_as_flow(at, placed, context) for at in range(len(placed))]
    loose = [at for at, each in enumerate(placed) if _is_loose(each)]
    pinned = {
        at: question
        for at, (_mention, found) in enumerate(placed)
        if at not in loose and len(found) == 1
        if (question := context.flow.question_for(found[0].field.key))
    }
    unanswered = [q for q in _unanswered(context, placed, loose) if q not in pinned.values()]
    options = {at: _suiting(placed[at][0], unanswered, fuel) for at in loose}
    if context.asked and 0 in options and context.asked in options[0]:
        options[0] = [context.asked]
    if _has_a_rival(placed, pinned, options, context, fuel):
        return placed
    order = {question.key: at for at, question in enumerate(context.flow.questions)}
    for _pass in loose:
        for at in loose:
            likely = [q for q in options[at] if is_typical(_measured(q, placed[at][0], fuel))]
            if at not in pinned and (left := _left_for(at, options[at], likely, pinned, order)):
                pinned[at] = left
    if any(at not in pinned and options[at] for at in loose):
        return placed  # one that could be either may as well be what another was taken for
    return [
        _as(pinned[at], mention, fuel) if at in loose and at in pinned else (mention, found)
        for at, (mention, found) in enumerate(placed)
    ]


def _as_flow(at: int, placed: list[Placement], context: Context) -> Placement:
    """Straight after the lift or the pressure, "700 gallons" is said of a minute."""
    mention, _found = placed[at]
    is_unnamed = mention.quantity.unit == "gal" and mention.labels is None and not mention.hints
    before = {each.field.key for each in placed[at - 1][1]} if at else set()
    question = context.flow.question_for("flow_gpm")
    if not (is_unnamed and question and before and before <= {"lift_ft", "pressure_psi"}):
        return placed[at]
    as_flow = _measured(question, mention, "")
    is_small = is_typical(as_flow) and mention.quantity.value < LEAST_SEASON_GAL
    is_open = not context.values.has_any("flow_gpm", "depth_in")
    is_open &= not any(c.field is question.field for _m, found in placed for c in found)
    return (mention, [as_flow]) if is_small and is_open else placed[at]


def _has_a_rival(
    placed: list[Placement],
    pinned: dict[int, Question],
    options: dict[int, list[Question]],
    context: Context,
    fuel: str,
) -> bool:
    """Whether two numbers could each answer the open question, as in "15, this year 8"."""
    asked = context.asked
    if asked is None or not asked.field.scale_for(fuel):
        return False
    bare = sum(is_typical(_measured(asked, placed[at][0], fuel)) for at in options)
    return bare + (asked in pinned.values()) > 1 and len(placed) < _PLAINLY_A_LIST


def _is_loose(placement: Placement) -> bool:
    mention, found = placement
    is_hinted = len(found) == 1 and found[0].field.key in mention.hints
    is_odd = mention.quantity.flaw or mention.is_doubtful or _is_run_on(mention)
    return mention.is_bare and mention.stands_alone and not (is_hinted or is_odd)


def _is_run_on(mention: Mention) -> bool:
    """A small whole number that is not set apart is seldom a figure: "at 6", "6 foot 2"."""
    is_small = mention.quantity.value in range(_DOZEN + 1)
    return is_small and bool(mention.gap) and not is_break(mention.gap[-1])


def _unanswered(context: Context, placed: list[Placement], loose: list[int]) -> list[Question]:
    told = {
        found[0].field.key: found[0].measure.readings[0][0]
        for at, (_mention, found) in enumerate(placed)
        if at not in loose and len(found) == 1 and found[0].measure.readings
    }
    values = context.flow.values({**context.values.answers, **told})
    return [
        question
        for question in context.flow.questions
        if question.field.is_numeric and question.when(values) and not question.is_answered(values)
        if question.numbered or question is context.asked
    ]


def _suiting(mention: Mention, questions: list[Question], fuel: str) -> list[Question]:
    """With no fuel known, nearly any small number could be a price."""
    judged = (question for question in questions if question.field.scale_for(fuel))
    return [q for q in judged if _measured(q, mention, fuel).measure.fit == Fit.USUAL]


def _left_for(
    at: int,
    options: list[Question],
    likely: list[Question],
    pinned: dict[int, Question],
    order: dict[str, int],
) -> Question | None:
    """The only question that is free, or between its neighbors', or likely among those."""
    free = [question for question in options if question not in pinned.values()]
    low = order[pinned[at - 1].key] if at - 1 in pinned else -1
    high = order[pinned[at + 1].key] if at + 1 in pinned else len(order)
    between = [question for question in free if low < order[question.key] < high]
    likeliest = [question for question in between if question in likely]
    return next((each[0] for each in (free, between, likeliest) if len(each) == 1), None)


def _measured(question: Question, mention: Mention, fuel: str) -> Candidate:
    quantity = replace(mention.quantity, unsure=False)
    return Candidate(question.field, measure(question.field, quantity, fuel, loose=True))


def _as(question: Question, mention: Mention, fuel: str) -> Placement:
    mention.quantity.unsure, mention.is_listed = False, True
    return mention, [_measured(question, mention, fuel)]
