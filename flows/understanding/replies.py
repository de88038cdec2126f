"""Thanks, a yes, a no or "now the other well", in words that are not a command's."""

from dataclasses import replace

from flows.advice.matching import FLOW_PREFIX
from flows.advice.wording import ANOTHER, NO, REPLIES, THANKS, YES
from flows.calculators import FLOWS, FRONT_DOOR
from flows.moves import Ask, Command, Heard, Move, Tell, Verb
from flows.record.runs import is_a_detour, open_doubt
from flows.state import Answer
from flows.understanding import commands, questions, starts
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.quantities.tokens import unpunctuated
from flows.understanding.scanning import scan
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
        move = starts.start(FLOWS[FRONT_DOOR], text, at)  # so it needs no proof that it is for us
        return [replace(move, named=False)]
    return [Command(_VERBS[name])] if name else []


def yes_and_more(text: str, at: Situation) -> list[Move]:
    """ "Y. 170 lift, 44 psi" settles the open "did you mean", and goes on."""
    doubt, tokens = open_doubt(at.state), unpunctuated(text)
    if doubt is None or not doubt.yes_no or len(tokens) < 2:
        return []
    first = commands.whole_command((tokens[0].text,), at.language)
    if first is None or first.meaning != Verb.YES:
        return []
    more = text[tokens[0].end :]
    rest = at.read_as(more.lstrip(" .,!"), at.flow, None, at.values, addressed=True)
    if not (rest.has_numbers or rest.keys):
        is_only_talk = more[0] in ".,!" and not scan(more, "changes", at.language).has("but", "not")
        is_a_deletion = doubt.options[0].action in ("forget", "remove")
        is_plain = is_only_talk and not (is_a_deletion or questions.split(text, at)[1])
        return [Command(Verb.YES)] * is_plain
    is_news = rest.has_numbers and (rest.answers or rest.held) and doubt.key not in rest.keys
    is_free = not (doubt.passing or at.state.pending)
    # The yes may finish the check, so it goes last, unless the rest brings a question of its own.
    moves: list[Move] = [Command(Verb.YES), Tell(rest)]
    is_apart = not rest.doubts and not any(o.sets.keys() & rest.keys for o in doubt.options)
    is_apart &= "fuel" not in rest.keys and bool(doubt.key)
    return (moves[::-1] if is_apart else moves) if is_news and is_free else []


def is_a_no(text: str, at: Situation) -> bool:
    """Talk that opens with a no answers a "did you mean", or our question about other loads."""
    first, doubt = commands.whole_command(words_in(text)[:1], at.language), open_doubt(at.state)
    if first is None or first.meaning != Verb.NO or questions.split(text, at)[1]:
        return False
    if doubt:
        return bool(doubt.key or (at.run and doubt in at.run.doubts)) and not doubt.passing
    is_more = at.read(text).has_numbers or at.match(text).verdict == "sure"
    return at.state.asked_to_rule_out and not is_more


def leaves(text: str, at: Situation) -> list[Move]:
    """ "Never mind the pipe, what was my rating" turns down a calculator that he did not want."""
    if not is_a_detour(at.state):
        return []
    told, question = questions.split(text, at)
    found = phrasebook("leaving", at.language).within(words_in(told))
    answers_it = at.asked is not None and not at.asked.keys.isdisjoint(at.read(text).answers)
    if not any(each.meaning == "firm" or not (answers_it or question) for each in found):
        return []
    verdict, names = at.match(question) if question else ("none", ())
    is_a_topic = verdict == "sure" and not names[0].startswith((FLOW_PREFIX, *REPLIES))
    return [Command(Verb.DROP), *[Ask(names)] * is_a_topic]
