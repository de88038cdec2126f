"""After a rating, a second opinion on a sentence with numbers in it.

The rules read such a text by its words, and `roles` by what it has learned. They seldom make the
same mistake, so a reading stands where they agree, and the farmer is asked where they do not.
"""

from flows.fields.water import FLOW
from flows.moves import Aside, Ask, Correct, Move, Remark, Start, Tell, Unclear, is_a_topic
from flows.text import _
from flows.understanding import proposals, questions, quotes, rulings
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.proposals import Proposal
from flows.understanding.quantities.kinds import is_foreign
from flows.understanding.roles.guessing import (
    MOST_AMOUNTS,
    TO_ACT,
    TO_AGREE,
    TO_ASK,
    TO_CONTEST,
    TO_INTERRUPT,
    TO_OVERRULE,
    Guess,
    guesses,
)
from flows.understanding.roles.options import (
    FACTOR,
    Figures,
    Kind,
    are_alike,
    roles_of,
    ways_to,
)
from flows.understanding.roles.signs import Signs
from flows.understanding.scanning import Scan, says, scan
from flows.understanding.situation import Situation

_NEGLIGIBLE = 0.02
# The rules find a what-if or a recheck only by words that say so outright.
_ALSO_AGREES = {Kind.WHAT_IF: (Kind.EITHER,), Kind.RECHECK: (Kind.WHAT_IF, Kind.FIX, Kind.EITHER)}
_UNITS_OF_ROLES = {"", "usd", "cent", "pct", "ft", "in", "psi", "acre", "gal/min", FACTOR}

_FLOW_ALONE = _(
    "For the same inches, another gpm changes the hours and not the work. It may move the rating, "
    "which only the pump's curve or a test can show."
)


def review(text: str, moves: list[Move], at: Situation) -> list[Move]:
    ruled = rulings.proposal_in(moves, at)
    signs = None if _is_a_plain_correction(text, ruled, at) else proposals.signs_of(text, at)
    if signs is None or not 0 < len(signs.amounts) <= MOST_AMOUNTS:
        return moves
    found = guesses(signs)
    if not found or not proposals.can_act_on(found[0], signs, at):
        return moves
    if found[0].kind is Kind.WHAT_IF and found[0].figures.keys() == {FLOW.key}:
        return [Remark(_FLOW_ALONE)] if found[0].chance >= TO_CONTEST else moves
    if ruled:
        return _against(ruled, found, signs, at) or moves
    best = found[0]
    if isinstance(moves[0], Aside) and best.kind is Kind.NONE and found[1:]:
        best = found[1]  # a question is better than "I did not follow"
    is_of_another_fuel = best.kind is Kind.WHAT_IF and signs.moment.fuel != at.record.values.fuel
    if rulings.is_for_something_else(moves, best, is_of_another_fuel and len(signs.amounts) == 1):
        return moves
    rivals = [each for each in found[:2] if each.kind is best.kind and each.chance >= TO_ASK]
    if not all(proposals.can_act_on(each, signs, at) for each in (best, *rivals)):
        return moves
    if len(rivals) == 2 and best.kind is not Kind.QUOTE:  # "off by 10", but which way?
        return [proposals.choose([proposals.of_guess(each, signs, at) for each in rivals], at)]
    return _alone(best, moves, signs, at) or moves


def _is_a_plain_correction(text: str, ruled: Proposal | None, at: Situation) -> bool:
    """As "lift 180" is. But after a what-if, "and 25 psi" and "10 psi" may be more of those."""
    if ruled is None or ruled.kind is not Kind.FIX:
        return False
    held = at.record.values.answers
    if all(
        k in held and held[k].is_guess and held[k].value == v.value
        for k, v in ruled.answers.items()
    ):
        return True  # a guess is made firm
    if not at.read(text).is_terse:
        return bool(at.read(text).denied) and len(ruled.answers) == 1
    old = {at.values.get(key) for key in ruled.answers}
    if any(each.value in old - {at.values.get(key)} for key, each in ruled.answers.items()):
        return False  # the 40 of "pressure is 35, I put 40" is not the inches
    goes_on = not at.state.supposed.keys().isdisjoint(ruled.answers)
    goes_on |= bool(phrasebook("lead ins", at.language).opening(words_in(text)))
    is_tentative = (
        "?" in text or at.read(text).season or scan(text, "changes", at.language).has("instead")
    )
    return not (goes_on or is_tentative or (at.read(text).is_bare and at.state.supposed))


def _against(ruled: Proposal, found: list[Guess], signs: Signs, at: Situation) -> list[Move]:
    """Nothing, where the rules' reading stands."""
    best, told = found[0], rulings.figures(ruled, signs)
    if ruled.kind is Kind.QUOTE and _is_for_a_strange_thing(signs.quotes):
        return [proposals.confirm(ruled, at)]
    kinds = {ruled.kind, *_ALSO_AGREES.get(ruled.kind, ())}
    support = sum(
        each.chance for each in found if each.kind in kinds and are_alike(each.figures, told)
    )
    if support >= (1 - TO_CONTEST if ruled.kind is Kind.FIX else TO_AGREE):
        return []
    if _is_worked_out(told, ruled.kind, signs):
        return []
    if best.chance < TO_CONTEST:
        is_ruled_out = told and support < _NEGLIGIBLE * sum(each.chance for each in found)
        return [proposals.confirm(ruled, at)] if is_ruled_out and best.chance > TO_AGREE else []
    if best.kind is Kind.NONE:
        is_said_again = told.items() <= signs.moment.supposed.items()
        if best.chance >= TO_OVERRULE or is_said_again:
            return _as_talk(signs, at)
        return [proposals.confirm(ruled, at)]
    guessed = proposals.of_guess(best, signs, at)
    if best.chance >= TO_OVERRULE and best.kind not in (Kind.FIX, Kind.EITHER):
        return proposals.moves_for(guessed, at)
    return [proposals.choose([guessed, ruled], at)]


def _is_worked_out(told: Figures, kind: Kind, signs: Signs) -> bool:
    """In a way that no role covers: inches from hours, or a rating from a share of the waste."""
    possible = [roles_of(amount.quantity, kind, signs.moment) for amount in signs.amounts]
    units = {amount.quantity.unit for amount in signs.amounts}
    has_a_way = signs.quotes.has("wins back") or not units <= _UNITS_OF_ROLES
    return bool(told) and has_a_way and not ways_to(told, possible, signs.moment)


def _alone(best: Guess, moves: list[Move], signs: Signs, at: Situation) -> list[Move]:
    """The rules found nothing, or were in doubt. A fact changes unasked only if they saw it too."""
    if best.kind is Kind.WHAT_IF and FLOW.key in best.figures:
        return []
    if best.kind is Kind.NONE:
        is_in_doubt = any(isinstance(move, Unclear | Tell | Correct) for move in moves)
        return _as_talk(signs, at) if is_in_doubt and best.chance >= TO_OVERRULE else []
    is_answered = any(map(is_a_topic, moves))
    is_elsewhere = at.is_elsewhere(signs.changes.text)
    if best.chance < (TO_CONTEST if is_answered else TO_INTERRUPT if is_elsewhere else TO_ASK):
        return []
    guessed = proposals.of_guess(best, signs, at)
    if is_answered and best.chance < TO_OVERRULE:
        return [*moves, proposals.confirm(guessed, at)]
    is_seen = best.figures.items() <= rulings.doubted(moves)
    is_listed = any(
        len(d.options) > 1 for m in moves if isinstance(m, Start) for d in m.heard.doubts
    )
    if is_seen and is_listed and len(signs.amounts) == sum(bool(role.key) for role in best.roles):
        return []  # two amounts may be two bids or two parts, and he is being asked which
    # "Shop quoted 3,800 for the clutch" may be for no pump.
    is_elsewhere |= signs.quotes.foreign > 0 and _is_for_a_strange_thing(signs.quotes)
    if best.chance >= TO_ACT and not is_elsewhere and (best.kind is not Kind.FIX or is_seen):
        return proposals.moves_for(guessed, at)
    is_asked_already = is_seen and any(isinstance(move, Unclear) for move in moves)
    return [] if is_asked_already else [proposals.confirm(guessed, at)]


def _is_for_a_strange_thing(found: Scan) -> bool:
    after = (found.after(number)[:4] for number in found.numbers)
    is_named = any(says(words[:1], "of") and any(map(is_foreign, words)) for words in after)
    return is_named and not quotes.work_named(found)


def _as_talk(signs: Signs, at: Situation) -> list[Move]:
    text = signs.changes.text
    asked = questions.find(text, questions.split(text, at)[1], at)
    return [asked if isinstance(asked, Ask) else Aside()]
