"""Putting a turn's sentences, question and buttons together as one reply."""

from flows.advice import topics
from flows.engine.prompts import prompt
from flows.engine.turn import Turn
from flows.fields.verdicts import RULE_OUT
from flows.messages import MAX_TEXT_LENGTH, Button, Reply
from flows.state import Result
from flows.text import Text, _

_MOST_FOLLOW_UPS = 3
_SEGMENT = 152  # of a long text, on the strictest (toll-free) route


def compose(turn: Turn) -> Reply:
    language, open_prompt = turn.state.language, prompt(turn)
    parts = [_sentence(text, language) for text in turn.says]
    if turn.repeats_question:
        parts += [text.render(language) for text in open_prompt.says]
    text = turn.separator.join(parts)
    is_answer = turn.result or turn.topic
    room = _SEGMENT * (3 if turn.is_long else 2) if is_answer else 160
    tips = [tip.render(language) for tip in turn.tips]
    steps = [] if open_prompt.asking else turn.next_steps
    # A reply that is past its room already has another segment to fill.
    said_anyway = [step.render(language) for step in steps[-1:] if len(text) > room]
    for step in steps:
        if len(" ".join((text, step.render(language), *tips))) <= room or step is steps[-1]:
            tips.insert(0, step.render(language))
            break
    for tip in tips:
        if tip and (len(text) + len(tip) < room or tip in said_anyway):
            text = f"{text} {tip}"
    asks = RULE_OUT in turn.says or (RULE_OUT in steps and turn.word(RULE_OUT) in text)
    turn.state.asked_to_rule_out = asks
    turn.state.offered_rule_out |= asks
    actions = open_prompt.actions
    if turn.state.run and turn.state.run.result and not open_prompt.asking:
        actions = _after_result(turn, turn.state.run.result)
    return Reply(
        text=text if len(text) <= MAX_TEXT_LENGTH else text[: MAX_TEXT_LENGTH - 3] + "...",
        asking=open_prompt.asking,
        choices=turn.buttons + (open_prompt.choices if turn.repeats_question else []),
        actions=actions,
        token=open_prompt.token,
        progress=open_prompt.progress if turn.repeats_question else None,
        result=turn.result,
        effects=turn.effects,
        reported=turn.reported,
        topic=turn.topic,
        ticket=turn.ticket,
        what_if=turn.what_if,
        bill_read=turn.bill_read,
    )


def _sentence(text: Text, language: str) -> str:
    """An echo such as "diesel." starts a sentence, so it takes a capital; a name stays as typed."""
    words = text.render(language)
    return words[:1].upper() + words[1:] if text.template.startswith("{answers}") else words


def _after_result(turn: Turn, result: Result) -> list[Button]:
    """The questions that a farmer is likely to ask next, then what he can always do."""
    figures = {name: float(each) for name, each in result.figures.items() if each is not None}
    names = turn.follow_ups or topics.likely(figures, result.fuel)
    local, language = turn.settings.local, turn.state.language
    titles = (turn.word(topics.title(name, local, language)) for name in names[:_MOST_FOLLOW_UPS])
    actions = [Button(title, title, lasting=True) for title in titles]
    if figures.get("recoverable_cost") and "plan" not in names:
        actions.append(Button(turn.word(_("Plan")), "plan"))
    if figures.get("recoverable_cost") or figures.get("annual_saving", 0) > 0:
        actions.append(Button(turn.word(_("I have a quote")), "repair"))
    return [
        *actions,
        Button(turn.word(_("Why?")), "why"),
        Button(turn.word(_("Report")), "report"),
        Button(turn.word(_("New check")), "new", lasting=True),
        Button(turn.word(_("Menu")), "menu", lasting=True),
    ]
