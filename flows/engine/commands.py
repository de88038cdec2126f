"""The commands, one function each."""

from collections.abc import Callable

from msgspec.structs import replace

from flows.engine import (
    advising,
    answering,
    choosing,
    explaining,
    offering,
    progress,
    pumps,
    starting,
    tallying,
)
from flows.engine.turn import AWAY, Turn
from flows.messages import Effect
from flows.moves import Aside, Command, Speak, Verb
from flows.record import answers, plan
from flows.record.runs import flow_of, is_a_detour, open_question, values_of
from flows.state import Doubt, Option, Run
from flows.text import _


def obey(turn: Turn, move: Command) -> None:
    """With nothing under way, a command that needs a run opens the front door."""
    run = turn.state.run
    if at_any_time := _AT_ANY_TIME.get(move.verb):
        at_any_time(turn)
    elif move.verb in (Verb.YES, Verb.NO, Verb.OK) and (turn.lapsed or (run and run.doubts)):
        choosing.say_yes_or_no(turn, yes=move.verb is not Verb.NO)
    elif run is None:
        starting.greet(turn)
    else:
        _IN_A_RUN[move.verb](turn, run)


def speak(turn: Turn, move: Speak) -> None:
    turn.state.language = move.language
    turn.state.chose_language |= move.chosen


def _stop(turn: Turn) -> None:
    turn.effects.add(Effect.OPT_OUT)
    turn.say_only(_("You will get no more messages. Text START to come back."))


def _forget(turn: Turn) -> None:
    question = _("Delete all your messages, pumps, results and report links for good?")
    turn.state.pending = Doubt(question, (Option(_("Yes"), action="forget"),), yes_no=True)


def _revoke(turn: Turn) -> None:
    turn.effects.add(Effect.REVOKE_REPORTS)
    turn.say(_("Your report links no longer work."))


def _new(turn: Turn, _run: Run) -> None:
    starting.greet(turn, again=True)


def _hello(turn: Turn, run: Run) -> None:
    if run.result is None:
        return
    if turn.state.language != turn.language_before and turn.now - turn.state.seen_at < AWAY:
        turn.say(*run.result.summary)  # the same result, in the new language
    else:
        starting.greet(turn)


def _language(turn: Turn, run: Run) -> None:
    if run.result and turn.state.language != turn.language_before:
        turn.say(*run.result.summary)
    else:
        turn.say(_("I will write in English."))


def _back(turn: Turn, run: Run) -> None:
    state = turn.state
    state.helps = 0
    is_fresh = len(run.trail) <= run.opened_with and not (run.result and flow_of(run).rates_pump)
    if turn.lapsed:
        turn.say(_("Nothing changed."))
    elif offering.is_offering(run):
        offering.leave(turn, run)
    elif tallying.is_open(run):
        tallying.take_last_back(turn, run)
    elif added := _only_added(run):
        answers.clear(run, added)
        run.last_told = []
        turn.say(_("I took that back."))
    elif state.before and is_fresh:
        starting.undo(turn, state.before)
    elif run.doubts and not run.doubts[0].passing:
        doubt = run.doubts.pop(0)
        if question := flow_of(run).question_for(doubt.key):
            run.reopened = question.key
    elif run.trail:
        if question := flow_of(run).question_for(run.trail.pop()):
            run.opened_with = min(run.opened_with, len(run.trail))
            run.skipped = [key for key in run.skipped if key != question.key]
            if question.name == "bill":
                tallying.discard(run)
            answers.clear(run, [*sorted(question.keys & run.answers.keys()), question.key])
    elif state.parent:
        state.run, state.parent = state.parent, None
        turn.say(_("Back to: {title}.", title=flow_of(state.run).title))
    else:
        turn.say(_("There is no answer to go back to. NEW starts over."))
    progress.advance(turn)


def _only_added(run: Run) -> list[str]:
    """The last text's answers, if no question would ever ask for any of them."""
    flow = flow_of(run)
    told = [key for key in run.last_told if key in run.answers]
    return [] if any(map(flow.question_for, told)) or not run.trail else told


def _skip(turn: Turn, run: Run) -> None:
    if turn.lapsed:
        turn.say(_("Skipped."))
        return
    if offering.is_offering(run):
        offering.leave(turn, run)
        progress.advance(turn)
        return
    if run.doubts:
        if run.doubts[0].passing:
            turn.say(_("I need this settled to go on."))
            return
        question = flow_of(run).question_for(run.doubts.pop(0).key)
        if not (question and question.optional(values_of(run))):
            progress.advance(turn)
            return
    values = values_of(run)
    question = open_question(run, values)
    if question is None:
        turn.say(_("There is no question to skip. Text NEW or MENU."))
    elif question.optional(values) or (question.way_on and question.key in run.pressed):
        progress.pass_question(turn, run, question)
    elif question.key in run.pressed:
        turn.say(explaining.next_help(turn, run, question))
    else:
        run.pressed.append(question.key)
        needed = _("I need the {name} to work this out. Text ? for help.", name=question.field.name)
        turn.say(question.needed or needed)
        if question.way_on:
            turn.say(_("If you cannot guess, SKIP again."))


def _drop(turn: Turn, run: Run) -> None:
    """ "Forget it": go back to what he had left, or stop asking."""
    if turn.lapsed or run.result:
        run.doubts = []
        turn.say(_("Nothing changed."))
    elif (before := turn.state.before) and is_a_detour(turn.state):
        starting.undo(turn, before)
    else:
        turn.say_only(_("All right, I will stop asking. Your answers are kept: text HI to go on."))


def _report(turn: Turn, run: Run) -> None:
    main = turn.state.parent if turn.state.parent and turn.state.parent.result else run
    if main.result is None:
        turn.say(_("There is no result to report yet."))
        return
    turn.effects.add(Effect.REPORT)
    turn.repeats_question = False
    steps = (
        plan.in_words(turn.record(), turn.state.explored)
        if flow_of(main).rates_pump or main.borrowed
        else []
    )
    if steps != main.result.plan:
        # What was given stays as it was; the report is of a copy with today's plan.
        main.result = turn.reported = replace(main.result, plan=steps)


def _thanks(turn: Turn, run: Run) -> None:
    if run.result and not run.doubts and Verb.THANKS not in run.accepted:
        run.accepted.append(Verb.THANKS)  # once, or two polite machines would never stop
        turn.say(_("You're welcome. NEW checks another pump, and MENU lists more."))


def _done(turn: Turn, run: Run) -> None:
    if tallying.is_open(run) and not offering.is_offering(run):
        tallying.close(turn, run)
        progress.advance(turn)
    else:
        _thanks(turn, run)


def _nothing(_turn: Turn, _run: Run) -> None:
    """The open question, if there is one, is put again."""


def _yes(turn: Turn, run: Run) -> None:
    if tallying.is_open(run):
        turn.say_only(_("Send the next bill: a photo, a PDF, or its month and amount."))
    elif run.result is None:
        answering.set_aside(turn, Aside())
    elif turn.state.asked_to_rule_out:
        turn.say(
            _(
                "Tell me which, like: 3 wells on one meter, booster adds 20 psi, pivot drive on "
                "the same bill, or gauge is at the pivot, 1300 ft from the well."
            )
        )


def _no(turn: Turn, run: Run) -> None:
    if tallying.is_open(run):
        _done(turn, run)
    elif run.result is None:
        answering.set_aside(turn, Aside())
    elif turn.state.asked_to_rule_out:
        turn.say(_("Then the rating stands. PLAN shows where to start."))


_AT_ANY_TIME: dict[Verb, Callable[[Turn], None]] = {
    Verb.AGENT: advising.call_agent,
    Verb.FORGET: _forget,
    Verb.MENU: explaining.menu,
    Verb.PLAN: advising.show_plan,
    Verb.PUMPS: pumps.show_all,
    Verb.REVOKE: _revoke,
    Verb.STOP: _stop,
}
_IN_A_RUN: dict[Verb, Callable[[Turn, Run], None]] = {
    Verb.BACK: _back,
    Verb.BLANK: _nothing,
    Verb.DONE: _done,
    Verb.DROP: _drop,
    Verb.HELLO: _hello,
    Verb.LANGUAGE: _language,
    Verb.NEW: _new,
    Verb.NO: _no,
    Verb.OK: _nothing,
    Verb.REPORT: _report,
    Verb.SKIP: _skip,
    Verb.START: _hello,
    Verb.THANKS: _thanks,
    Verb.WHY: explaining.why,
    Verb.YES: _yes,
}
