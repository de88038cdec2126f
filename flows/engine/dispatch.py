"""Deciding what a message is, and putting the reply together."""

import msgspec

from flows.calculators import ALL, FLOWS, FRONT_DOOR
from flows.engine import answering, answers, navigation, progress, pumps
from flows.engine.asking import open_question, prompt
from flows.engine.seasons import pump_named
from flows.engine.starting import start
from flows.engine.turn import DAY, Turn, flow_of, values_of
from flows.messages import MAX_TEXT_LENGTH, Button, Effect, Message, Reply, Settings
from flows.reading.commands import Command, find_command, is_reaction
from flows.reading.reader import opens_with_a_number
from flows.state import Doubt, Option, Pump, Run, State
from flows.text import ENGLISH, Text, _, languages

_SEGMENT = 152  # of a long text, on the strictest (toll-free) route
_AWAY = 0.75 * DAY
_PAUSE = DAY / 4
# No auto-responder sends one of these as its whole text.
_DELIBERATE = frozenset(
    {"new", "menu", "why", "pumps", "flow", "back", "skip", "start", "report", "explain"}
)
_WAKES_THE_BOT = frozenset({"flow", "new", "stop", "forget", "revoke"})
_WHOLE_CHECK = 6
_STATE = msgspec.msgpack.Decoder(State)


def step(state: State, message: Message, now: float, settings: Settings) -> tuple[State, Reply]:
    """The given state is left as it was."""
    turn = Turn(_STATE.decode(msgspec.msgpack.encode(state)), settings, now)
    turn.language_before = state.language
    if not state.seen_at and message.language[:2] in languages():
        turn.state.language = message.language[:2]
    if not _respond(turn, message):
        return state, Reply(asking=prompt(turn).asking)
    reply = _compose(turn)
    new = turn.state
    moved = turn.is_deliberate or now - state.seen_at > _PAUSE or _position(new) != _position(state)
    new.stalled = 0 if moved else state.stalled + 1
    new.seen_at = now
    return new, reply


def _position(state: State) -> object:
    run = state.run
    if run is None:
        return None
    return run.flow, run.answers, run.skipped, run.doubts, state.language, len(state.pumps)


def _respond(turn: Turn, message: Message) -> bool:
    """False when the message calls for silence and changes nothing."""
    state, text = turn.state, message.text.strip()
    if is_reaction(text[:200]):
        return False
    if len(message.text) > MAX_TEXT_LENGTH:
        turn.say(_("That text is too long. Keep it under 1,600 characters."))
        return not message.with_agent
    command, pump = _command_and_pump(state, text)
    turn.is_deliberate = command is not None and command.name in _DELIBERATE and not command.rest
    if message.with_agent and not state.pending and not _wakes_the_bot(turn, text, command):
        return False
    if message.button and message.button != prompt(turn).token:
        turn.say(_("That button was for an earlier question."))
        return True
    if message.edit == "older":
        turn.say(_("I only follow an edit of your last message. Text the change, like lift 180."))
        return True
    if message.media:
        turn.say(_("I cannot read pictures or voice notes. Please type the numbers."))
        if not text and state.run:
            return True
    if state.run and message.edit:
        answering.take_back(state.run)
    elif state.run:
        state.run.undo = None
        _welcome_back(turn, state.run, command)
    if not _settle_pending(turn, command):
        _obey(turn, text, command, pump)
    if message.edit:
        progress.advance(turn)
    return True


def _command_and_pump(state: State, text: str) -> tuple[Command | None, Pump | None]:
    if text.replace(",", "").replace(".", "").isdigit():
        return None, None
    command = find_command(text, state.language, ALL)
    if not state.pumps or (command and command.name not in ("flow", "route", "explain")):
        return command, None
    if not (found := pumps.find_in(state, text)):
        return command, None
    pump, rest = found
    command = find_command(rest, state.language, ALL) if rest else None
    if command and command.name in ("flow", "route"):
        return command, pump
    return Command("pump", rest=rest), pump


def _wakes_the_bot(turn: Turn, text: str, command: Command | None) -> bool:
    """While an agent has the conversation, only an unmistakable start is the bot's."""
    if command is None:
        return len(answering.read_for(turn, Run(FRONT_DOOR), text).answers) >= _WHOLE_CHECK
    if command.name not in (*_WAKES_THE_BOT, "pump"):
        return False
    if command.name in ("flow", "pump") and command.rest:
        flow = FLOWS[command.target or FRONT_DOOR]
        reading = answering.read_for(turn, Run(flow.name), command.rest)
        return len(reading.keys) >= 2 or (flow.follows and bool(reading.answers))
    return True


def _welcome_back(turn: Turn, run: Run, command: Command | None) -> None:
    carries_on = command is None or command.name in ("hello", "start", "ok", "explain", "blank")
    if carries_on and run.answers and not run.result and turn.now - turn.state.seen_at > _AWAY:
        so_far = answers.describe_all(run, run.answers, values_of(run))
        text = _("Welcome back. {title}, so far: {answers}.")
        turn.say(text.fill(title=flow_of(run).title, answers=so_far))


def _settle_pending(turn: Turn, command: Command | None) -> bool:
    """Anything but a plain yes calls a deletion off."""
    pending, turn.state.pending = turn.state.pending, None
    if pending is None:
        return False
    option, name = pending.options[0], command.name if command else ""
    if name != "yes":
        turn.say(_("Nothing was deleted."))
        return name in ("no", "back", "skip", "ok")
    if option.action == "remove":
        pumps.remove(turn, option.target)
    else:
        turn.effects.add(Effect.FORGET)
        turn.state = State(turn.state.language)
        turn.say(_("Your messages, pumps, results and report links are deleted."))
    return True


def _obey(turn: Turn, text: str, command: Command | None, pump: Pump | None) -> None:
    state, run = turn.state, turn.state.run
    if command and run and _only_sounds_like_a_name(turn, run, command):
        command = None
    name, target, rest = command or Command("")
    if name == "language" or (name in ("hello", "stop") and target not in ("", ENGLISH)):
        state.language = target
    if name == "stop":
        turn.effects.add(Effect.OPT_OUT)
        turn.say_only(_("You will get no more messages. Text START to come back."))
    elif name == "forget":
        question = _("Delete all your messages, pumps, results and report links for good?")
        state.pending = Doubt(question, (Option(_("Yes"), action="forget"),), yes_no=True)
    elif name == "agent":
        turn.effects.add(Effect.AGENT)
        turn.say(_("I have asked an extension agent to get back to you."))
    elif name == "revoke":
        turn.effects.add(Effect.REVOKE_REPORTS)
        turn.say(_("Your report links no longer work."))
    elif name == "menu":
        navigation.menu(turn)
    elif name == "pumps":
        pumps.show_all(turn)
    elif name == "name":
        pumps.name(turn, rest)
    elif name == "rename":
        pumps.rename(turn, rest)
    elif name == "remove" and (doomed := pump_named(state, rest)):
        pumps.ask_to_remove(turn, doomed)
    elif name == "remove":
        turn.say(_("You have no saved pump by that name. PUMPS lists them."))
    elif name == "pump" and pump:
        _open_pump(turn, pump, rest)
    elif name in ("flow", "route") and command and (pump or not _is_an_answer(turn, text, command)):
        _open_flow(turn, command, pump)
    elif run is None or (run.result and name in ("hello", "start", "language")) or name == "new":
        _begin(turn, "" if command else text, again=name == "new" and run is not None)
    else:
        _carry_on(turn, run, text, name, rest)


def _only_sounds_like_a_name(turn: Turn, run: Run, command: Command) -> bool:
    """As in "call it 130 acres" and "forget that, it's 140"."""
    if command.name not in ("name", "remove") or pump_named(turn.state, command.rest):
        return False
    if command.name == "name" and (
        run.result or not opens_with_a_number(command.rest, flow_of(run), turn.state.language)
    ):
        return False
    return bool(answering.read_for(turn, run, command.rest).keys)


def _begin(turn: Turn, text: str, again: bool) -> None:
    """The front door: a season check, with whatever the first text already holds."""
    state = turn.state
    result = state.run.result if state.run and turn.now - state.seen_at < _AWAY else None
    if result and state.language != turn.language_before:
        turn.say(*result.summary)  # the same result, in the new language
        return
    said, is_first = len(turn.says), state.run is None
    start(turn, FLOWS[FRONT_DOOR], text, named=False)
    if again:
        turn.say(_("Starting over."))
    elif len(turn.says) == said:
        intro = _(
            "{program} rates your irrigation pump from its fuel bill. STOP to quit, ? to explain."
        )
        turn.says[:0] = [intro.fill(program=turn.settings.program_name)]
        turn.tips.append(_("Español: HOLA"))
    elif is_first:
        _mention_stop(turn)
    if state.pumps:
        names = [pump.name for pump in state.pumps[:3]]
        turn.say(_("For a saved pump, text its name: {names}.", names=", ".join(names)))
        turn.buttons = pumps.buttons(state)


def _carry_on(turn: Turn, run: Run, text: str, name: str, rest: str) -> None:
    if name in ("yes", "no", "ok") and run.doubts:
        answering.say_yes_or_no(turn, run, yes=name != "no")
    elif name == "back":
        navigation.back(turn, run)
    elif name == "skip":
        navigation.skip(turn, run)
    elif name == "why":
        navigation.why(turn, run)
    elif name == "report":
        _report(turn, run)
    elif name == "explain" and not (rest and answering.read_for(turn, run, text).answers):
        navigation.explain(turn, run, rest)
    elif name in ("thanks", "ok", "yes", "no", "blank") and run.result and not run.doubts:
        if name == "thanks" and name not in run.accepted:
            run.accepted.append(name)  # once, or two polite machines would never stop
            turn.say(_("You're welcome. NEW checks another pump, and MENU lists more."))
    elif name in ("hello", "start", "language", "thanks", "ok", "blank"):
        if name == "language":
            turn.say(_("I will write in English."))
    else:
        answering.answer(turn, run, text)


def _report(turn: Turn, run: Run) -> None:
    if run.result or (turn.state.parent and turn.state.parent.result):
        turn.effects.add(Effect.REPORT)
        turn.repeats_question = False
    else:
        turn.say(_("There is no result to report yet."))


def _is_an_answer(turn: Turn, text: str, command: Command) -> bool:
    """Whether "applied 18 inches" or "cost $3" is about the flow at hand."""
    run = turn.state.run
    if run is None or not command.rest or FLOWS[command.target].follows:
        return False
    first, *others = (word for word in text.split() if any(c.isalpha() for c in word))
    if command.name == "flow" and first.isupper() and not any(word.isupper() for word in others):
        return False
    reading = answering.read_for(turn, run, text)
    if command.name == "route":
        fills = reading.answers.keys() - values_of(run).chosen.keys() - {"fuel"}
        return not run.result and "?" not in text and bool(fills)
    asked = open_question(run, values_of(run))
    is_label = bool(answering.read_for(turn, run, first).topics)
    fits = is_label or (asked is not None and reading.keys <= asked.keys)
    return len(reading.keys) == 1 and not reading.problems and fits


def _open_flow(turn: Turn, command: Command, pump: Pump | None) -> None:
    run, flow = turn.state.run, FLOWS[command.target]
    if run and run.flow == flow.name and not (run.result or command.rest or pump):
        return  # already there: the open question is put again
    said = len(turn.says)
    start(turn, flow, command.rest, pump)
    if not turn.result:
        turn.says.insert(
            said, _("{title}:", title=flow.title) if flow.title.template[-1] != "?" else flow.title
        )
    if run is None:
        _mention_stop(turn)


def _mention_stop(turn: Turn) -> None:
    """A first reply says how to get no more."""
    (turn.tips if turn.result else turn.says).insert(0, _("STOP to quit."))


def _open_pump(turn: Turn, pump: Pump, rest: str) -> None:
    run = turn.state.run
    if run and run.pump == pump.name and rest and turn.now - turn.state.seen_at < 30 * DAY:
        reading = answering.read_for(turn, run, rest)
        if not run.result or (len(reading.keys) < 3 and reading.season is None):
            answering.answer(turn, run, rest)
            return
    start(turn, FLOWS[FRONT_DOOR], rest, pump, named=False)


def _compose(turn: Turn) -> Reply:
    language, open_prompt = turn.state.language, prompt(turn)
    parts = [_sentence(text, language) for text in turn.says]
    if turn.repeats_question:
        parts += [text.render(language) for text in open_prompt.says]
    text = turn.separator.join(parts)
    room = _SEGMENT * (3 if turn.is_long else 2) if turn.result else 160
    for tip in (each.render(language) for each in turn.tips):
        if len(text) + len(tip) < room:
            text = f"{text} {tip}"
    actions = open_prompt.actions
    if turn.state.run and turn.state.run.result and not open_prompt.asking:
        actions = _after_result(turn, turn.state.run)
    return Reply(
        text=text if len(text) <= MAX_TEXT_LENGTH else text[: MAX_TEXT_LENGTH - 3] + "...",
        asking=open_prompt.asking,
        choices=turn.buttons + (open_prompt.choices if turn.repeats_question else []),
        actions=actions,
        token=open_prompt.token,
        progress=open_prompt.progress if turn.repeats_question else None,
        result=turn.result,
        effects=turn.effects,
    )


def _sentence(text: Text, language: str) -> str:
    """An echo such as "diesel." starts a sentence, so it takes a capital; a name stays as typed."""
    words = text.render(language)
    return words[:1].upper() + words[1:] if text.template.startswith("{answers}") else words


def _after_result(turn: Turn, run: Run) -> list[Button]:
    actions = [Button(turn.word(_("Why?")), "why"), Button(turn.word(_("Report")), "report")]
    if run.result and (excess := run.result.gives.get("excess_cost")) and excess.value:
        actions.append(Button(turn.word(_("I have a quote")), "repair"))
    return [
        *actions,
        Button(turn.word(_("New check")), "new", lasting=True),
        Button(turn.word(_("Menu")), "menu", lasting=True),
    ]
