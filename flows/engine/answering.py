"""Answers and corrections, and what is said when a text held neither."""

from flows.definition import text_for
from flows.engine import explaining, progress, starting
from flows.engine.turn import Turn
from flows.messages import Effect
from flows.moves import Aside, Correct, Heard, Remark, Tell
from flows.record import borrowing, facts
from flows.record.runs import flow_of, is_a_detour, open_question, values_of
from flows.state import Run, Undo
from flows.text import _

STUCK_AFTER = 3
_OFTEN_SUPPOSED = {"price", "depth_in", "pressure_psi"}


def tell(turn: Turn, move: Tell) -> None:
    run = turn.state.run
    assert run
    replaces = not move.heard.answers.keys().isdisjoint(run.answers.keys() & _OFTEN_SUPPOSED)
    if run.result and flow_of(run).rates_pump and replaces:
        turn.next_steps.append(_("To try a number without changing the season, say WHAT IF."))
    _accept(turn, run, move.heard)


def correct(turn: Turn, move: Correct) -> None:
    state, run = turn.state, turn.state.run
    assert run
    if move.of_parent:
        run = _return_to_check(turn, run, move.heard)
    is_this_pump = bool(run.borrowed)
    unasked = facts.SEASON_KEYS.intersection(state.known) - run.answers.keys()
    pumps_own = {*run.borrowed, *(unasked if is_this_pump else ())}
    mended = {key: each for key, each in move.heard.answers.items() if key in pumps_own}
    if mended and not flow_of(run).rates_pump:
        # He is mending the pump's own fact, and whatever was concluded from it.
        state.known = facts.merged(state.known, mended)
        state.tested = {key: each for key, each in state.tested.items() if key not in mended}
        run.borrowed += [key for key in mended if key not in run.borrowed]
        borrowing.refresh(run, turn.record())
    _accept(turn, run, move.heard)


def _accept(turn: Turn, run: Run, heard: Heard) -> None:
    asked, before = open_question(run, values_of(run)), dict(run.answers)
    progress.take(turn, run, heard)
    touched = [key for key in {*before, *run.answers} if before.get(key) != run.answers.get(key)]
    run.undo = Undo(asked.key if asked else "", {key: before.get(key) for key in sorted(touched)})
    progress.advance(turn)


def _return_to_check(turn: Turn, run: Run, heard: Heard) -> Run:
    state, parent = turn.state, turn.state.parent
    if parent is None or not flow_of(run).follows:
        return starting.reopen_check(turn)
    is_a_rating = flow_of(parent) in (facts.SEASON, facts.SPOT_TEST)
    if not is_a_rating and heard.keys <= facts.SEASON_KEYS and turn.record().season:
        return starting.reopen_check(turn)
    shared = run.answers.keys() & flow_of(parent).fields.keys()
    parent.answers |= {key: run.answers[key] for key in shared}
    state.run, state.parent = parent, None
    return parent


def take_back(run: Run) -> None:
    """Undo the last text, so that its edited form can be read in its place."""
    if run.undo is None:
        return
    for key, before in run.undo.before.items():
        if before:
            run.answers[key] = before
        else:
            run.answers.pop(key, None)
    if run.undo.before:
        run.result = None
    run.doubts, run.reopened, run.undo = [], run.undo.asked, None


def remark(turn: Turn, move: Remark) -> None:
    turn.say(move.text)


def set_aside(turn: Turn, move: Aside) -> None:
    """Nothing usable came. Each miss in a row gets different help."""
    state, run = turn.state, turn.state.run
    assert run
    state.misses += 1
    turn.effects.add(Effect.MISSED)
    values = values_of(run)
    question = None if run.doubts else open_question(run, values)
    if move.problems:
        turn.say(*move.problems[: progress.MOST_PROBLEMS])
    elif question and move.has_numbers:
        turn.say(
            _("That did not sound like the {name}, so I kept nothing.", name=question.field.name)
        )
    elif question:
        turn.say(_("I could not find the {name} in that.", name=question.field.name))
    else:
        turn.say(_("I did not follow that, so nothing changed."))
    if is_a_detour(state):
        turn.say(_("NEVER MIND returns to where you were."))
    if state.misses >= STUCK_AFTER:
        turn.effects.add(Effect.STUCK)
        offers = (
            _("Stuck? Text AGENT and a person will help."),
            _("A person can take it from here: text AGENT."),
            _("NEW starts over, and AGENT gets you a person."),
        )
        turn.say(offers[state.misses % len(offers)])
    elif state.misses == 2 and question:
        turn.say(explaining.next_help(turn, run, question))
        return
    if question:
        turn.say(_("Example: {example}.", example=text_for(question.example, values)))
    elif not run.doubts:
        turn.say(_("Ask about your pump, change a number (lift 180), or text AGENT for a person."))
