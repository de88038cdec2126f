"""Taking answers into the run, and going on to the next question or the result."""

from flows.definition import Question, Values
from flows.engine import finishing, offering, tallying
from flows.engine.turn import Turn
from flows.moves import Heard
from flows.record import answers, borrowing, checks
from flows.record.runs import flow_of, next_question, values_of
from flows.state import Doubt, Option, Run
from flows.text import Text, _, quoted
from flows.understanding.quantities.held import read_waiting

WHOLE_TEXT = 3  # this many values at once are read back as a list
SAME_PUMP = "same pump"  # in `Run.accepted` once what is known needs no confirmation
_MOST_DOUBTS = 12
MOST_PROBLEMS = 2


def take(turn: Turn, run: Run, heard: Heard) -> None:
    """Accept what was read, and read it back."""
    flow = flow_of(run)
    before = values_of(run)
    _settle_repeats(run, heard)
    answers.withdraw(run, heard.withdrawn)
    voided = answers.put(run, heard.answers)
    given = list(heard.answers)
    run.held |= heard.held
    values = values_of(run)
    if run.held and values.fuel:
        late = read_waiting(run.held, flow, values, turn.state.language)
        run.held = {}
        answers.put(run, late.answers)
        given += late.answers
        heard.doubts += late.doubts
        heard.problems += late.problems
        values = values_of(run)
    asked_about = {doubt.key for doubt in heard.doubts if doubt.key}
    if heard.doubts:
        kept = [d for d in run.doubts if d.key not in asked_about and not d.passing]
        run.doubts = [*heard.doubts, *kept][:_MOST_DOUBTS]

    shown = answers.describe_all(run, given, values) + _worked_out(run, given, before, values)
    if not {"bill", "fuel_used"}.isdisjoint(given):  # a typed total stands in place of any bills
        run.ledger, turn.state.awaiting = None, ""
        run.doubts = [
            doubt for doubt in run.doubts if not doubt.options[0].action.startswith("bills")
        ]
    if heard.season and flow.rates_pump:
        run.season, run.result = heard.season, None
        shown.append(_("season {year}", year=str(heard.season)))
    if len(shown) >= WHOLE_TEXT:
        turn.say(_("Read: {answers}.", answers=shown))
        turn.is_long = True
    elif any(
        before.has(key) and before.everything()[key] != values.everything().get(key)
        for key in given
    ):
        turn.say(_("Changed: {answers}.", answers=shown))
    elif shown:
        turn.say(_("{answers}.", answers=shown))
    if heard.billed:
        tallying.enter(turn, run, heard.billed)
    if waiting := [quoted(run.held[key].words) for key in heard.held if key in run.held]:
        turn.say(_('I will use "{words}" once I know the fuel.', words=", ".join(waiting)))
    if voided:
        turn.say(
            _("That fuel has another unit, so I dropped: {names}.", names=[f.name for f in voided])
        )
    turn.say(*heard.problems[:MOST_PROBLEMS])
    for key in given:
        question, hint = flow.question_for(key), flow.fields[key].cues.alone
        if hint and question and not run.doubts and next_question(run, values) is question:
            turn.say_only(hint)
    if given:
        run.last_told, turn.state.helps, turn.has_read_back = given, 0, True
    turn.state.misses = 0


def _settle_repeats(run: Run, heard: Heard) -> None:
    """A doubted number that is sent again is confirmed, or turns out to be another field's."""
    if not run.doubts:
        return
    if not run.doubts[0].yes_no:
        told = {key: answer.value for key, answer in heard.answers.items()}
        offered = ({k: v.value for k, v in each.sets.items()} for each in run.doubts[0].options)
        if any(each and each.items() <= told.items() for each in offered):
            run.doubts.pop(0)
        return
    waiting = {key: answer.value for key, answer in run.doubts[0].options[0].sets.items()}
    values = {answer.value for answer in heard.answers.values()}
    if len(waiting) == len(values) == 1 and values == set(waiting.values()):
        run.doubts.pop(0)
        return
    for doubt in [each for each in heard.doubts if each.yes_no]:
        sets = doubt.options[0].sets
        if waiting == {key: answer.value for key, answer in sets.items()}:
            heard.doubts.remove(doubt)
            heard.answers |= sets


def _worked_out(run: Run, given: list[str], before: Values, values: Values) -> list[Text]:
    """What the answers to questions came to, where they were given another way."""
    return [
        _(
            "so {value}",
            value=question.field.show(
                round(value) if value >= 100 else float(f"{value:.3g}"), values.fuel, unit
            ),
        )
        for question in flow_of(run).questions_with_ways
        if question.key not in run.answers and given
        if (value := values.get(question.key)) is not None and value != before.get(question.key)
        if all(run.answers[key].value != value for key in given if key in run.answers)
        if (unit := answers.fuel_unit_of(values)) or not question.field.by_fuel
    ]


def advance(turn: Turn) -> None:
    """Raise the next doubt, or finish. The reply ends with whichever question is then open."""
    run = turn.state.run
    if run is None or run.result:
        return
    if run.offered and turn.state.proposed not in run.doubts:
        use_offered(turn, run)
    offering.offer_if_due(turn, run)
    if run.doubts:
        return
    flow, values = flow_of(run), values_of(run)
    doubt = checks.first_doubt(run, flow, values)
    if doubt is None and next_question(run, values) is None:
        doubt = checks.unsettled(run, (check(values) for check in flow.last_checks))
        if doubt is None:
            finishing.finish(turn, run)
            _hand_back(turn, run)
    if doubt:
        run.doubts.append(doubt)


def use_offered(turn: Turn, run: Run) -> None:
    taken = borrowing.take_offered(run)
    values = values_of(run)
    if run.held and values.fuel:
        take(turn, run, Heard())
        taken += borrowing.take_offered(run)
    if not (shown := answers.describe_all(run, taken, values)):
        return
    turn.is_long |= len(shown) >= WHOLE_TEXT
    if SAME_PUMP in run.accepted:
        text = _("Saved for {pump}: {answers}.") if run.pump else _("From before: {answers}.")
        turn.say(text.fill(pump=run.pump, answers=shown))
        return
    run.accepted.append(SAME_PUMP)
    if run.pump:
        prompt = _(
            "{pump}: {answers}. Water levels fall, so text any change, like lift 320. All the same?"
        )
    else:
        prompt = _("From before: {answers}. Same pump, and all still right?")
    options = (Option(_("Yes")), Option(_("No"), clears=tuple(taken), action="afresh"))
    run.doubts.append(Doubt(prompt.fill(pump=run.pump, answers=shown), options, "", True, True))


def pass_question(turn: Turn, run: Run, question: Question) -> None:
    if tallying.is_open(run):
        tallying.close(turn, run)
        advance(turn)
        return
    is_optional, run.last_told = question.optional(values_of(run)), []
    (run.skipped if is_optional else run.waived).append(question.key)
    answers.settle(run, question.key)
    turn.state.helps = 0
    turn.say(_("Skipped."))
    advance(turn)


def _hand_back(turn: Turn, run: Run) -> None:
    """A flow that helped another gives it the answer, and that one goes on."""
    state, parent = turn.state, turn.state.parent
    if parent is None or run.result is None or flow_of(run).follows:
        return
    state.run, state.parent, state.before = parent, None, None
    wanted = flow_of(parent).fields
    answers.put(parent, {key: each for key, each in run.result.gives.items() if key in wanted})
    advance(turn)
