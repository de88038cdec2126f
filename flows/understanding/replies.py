"""Thanks, a yes, a no or "now the other well", in words that are not a command's."""

from flows.advice.wording import ANOTHER, NO, THANKS, YES
from flows.moves import Command, Heard, Move, Tell, Verb
from flows.state import Answer
from flows.understanding import commands, questions, starts
from flows.understanding.phrasebook import words_in
from flows.understanding.quantities.tokens import unpunctuated
from flows.understanding.situation import Situation

_VERBS = {THANKS: Verb.THANKS, YES: Verb.YES, NO: Verb.NO, ANOTHER: Verb.NEW}


def find(text: str, at: Situation) -> list[Move]:
    reading = at.read(text)
    if at.run is None or (reading.has_numbers and reading.keys):
        return []
    if at.asked and not at.asked.keys.isdisjoint(reading.answers):
        return []
    name = next((name for name in at.match(text).names if name in _VERBS), "")
    if name == NO and at.asked:
        return [Tell(Heard({at.asked.key: Answer(0, text[:80])}))]
    if name == ANOTHER and reading.keys:
        return [starts.afresh(text, at)]
    return [Command(_VERBS[name])] if name else []


def yes_and_more(text: str, at: Situation) -> list[Move]:
    """ "Y. 170 lift, 44 psi" settles the open "did you mean", and goes on."""
    doubt, tokens = at.run.doubts[0] if at.run and at.run.doubts else None, unpunctuated(text)
    if at.state.pending or doubt is None or not doubt.yes_no or len(tokens) < 2:
        return []
    first = commands.whole_command((tokens[0].text,), at.language)
    if first is None or first.meaning != Verb.YES:
        return []
    rest = at.read_as(
        text[tokens[0].end :].lstrip(" .,!"), at.flow, None, at.values, addressed=True
    )
    is_news = rest.has_numbers and rest.answers and doubt.key not in rest.keys
    return [Command(Verb.YES), Tell(rest)] if is_news and not doubt.passing else []


def rules_out(text: str, at: Situation) -> bool:
    """Talk that opens with a no answers our question about what else is on the bill."""
    first = commands.whole_command(words_in(text)[:1], at.language)
    if not (at.state.asked_to_rule_out and first and first.meaning == Verb.NO):
        return False
    is_more = at.read(text).has_numbers or questions.split(text, at)[1]
    return not is_more and at.match(text).verdict != "sure"
