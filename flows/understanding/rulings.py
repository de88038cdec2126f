"""What the rules made of a text, in terms that a guess of `roles` can be set against."""

from flows.calculators import FRONT_DOOR
from flows.moves import Correct, Move, Start, Tell, Unclear, WhatIf
from flows.state import Answer
from flows.understanding.proposals import OF_A_QUOTE, Proposal
from flows.understanding.roles.guessing import TO_CONTEST, TO_INTERRUPT, TO_OVERRULE, Guess, news
from flows.understanding.roles.options import FIELDS, KEYS, Figures, Kind
from flows.understanding.roles.signs import Signs
from flows.understanding.situation import Situation

_KNOWN_KEYS = {"fuel"}.union(*KEYS.values())


def is_for_something_else(moves: list[Move], best: Guess, is_of_another_fuel: bool) -> bool:
    """Another calculator, a whole new pump, bills or the plant's make-up: no sample gives these."""
    first, is_sure = moves[0], best.chance >= TO_OVERRULE
    if not isinstance(first, Start | Tell | Correct):
        return False
    heard = first.heard
    if isinstance(first, Start):
        if first.flow == "repair":
            return first.is_explicit and best.kind is not Kind.QUOTE
        if first.flow in ("fuels", "switch") and not first.is_explicit and is_of_another_fuel:
            return best.chance < TO_CONTEST
        is_a_pump = first.flow == FRONT_DOOR and len(heard.answers) > len(best.figures)
        return first.is_explicit or is_a_pump or best.kind is Kind.NONE or not is_sure
    if not heard.keys - {""} <= _KNOWN_KEYS:
        shared = heard.answers.keys() & best.figures.keys()
        if any(heard.answers[key].value != best.figures[key] for key in shared):
            return best.chance < TO_INTERRUPT
        return not is_sure or (best.kind is Kind.NONE and not heard.problems)
    if heard.billed:
        return not is_sure or best.kind in (Kind.FIX, Kind.EITHER)
    return bool(heard.season and not heard.keys)


def proposal_in(moves: list[Move], at: Situation) -> Proposal | None:
    """What the rules would do unasked, where that is something that a guess could be."""
    kind, answers = None, dict[str, Answer]()
    for move in moves:
        if isinstance(move, WhatIf):
            is_of_a_quote = move.in_flow and not move.changes.keys().isdisjoint(OF_A_QUOTE)
            kind = Kind.QUOTE if is_of_a_quote else Kind.RECHECK if move.in_flow else Kind.WHAT_IF
            answers |= move.changes
        elif isinstance(move, Tell | Correct) or (
            isinstance(move, Start) and move.flow == "repair"
        ):
            heard = move.heard
            if heard.doubts or heard.problems or heard.billed:
                return None
            answers |= heard.answers
            is_of_a_quote = answers.keys() <= OF_A_QUOTE
            kind = Kind.QUOTE if isinstance(move, Start) or is_of_a_quote else Kind.FIX
    if answers.get("fuel") and answers["fuel"].value == at.record.values.fuel:
        del answers["fuel"]
    is_known = kind and answers and answers.keys() <= _KNOWN_KEYS
    return Proposal(kind, answers) if kind and is_known else None


def figures(ruled: Proposal, signs: Signs) -> Figures:
    told = {k: float(v.value) for k, v in ruled.answers.items() if FIELDS[k].is_numeric}
    return news(told, signs)


def doubted(moves: list[Move]) -> set[tuple[str, float | str]]:
    """The values that the rules took or would have asked about."""
    heard = [move.heard for move in moves if isinstance(move, Tell | Correct | Start)]
    doubts = [move.doubt for move in moves if isinstance(move, Unclear)]
    doubts += [doubt for each in heard for doubt in each.doubts]
    told = [*(each.answers for each in heard), *(o.sets for d in doubts for o in d.options)]
    return {(key, answer.value) for answers in told for key, answer in answers.items()}
