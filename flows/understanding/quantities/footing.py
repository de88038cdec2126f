"""Stage 10: the burden of proof. A value is taken only where the words around it account for it.

The evidence is weighed by a network that has learned from answers and from texts about other
things. Its bars were set on held-out samples: after a change, run `python -m bench footing`.
"""

import math
from enum import Enum
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from flows.understanding.quantities.evidence import Evidence, is_typical, named_fields
from flows.understanding.quantities.lexicon import Word
from flows.understanding.quantities.mentions import Mention
from flows.understanding.quantities.placing import Candidate, Placement

if TYPE_CHECKING:
    from flows.understanding.quantities.network import Network

WEIGHTS = Path(__file__).with_name("weights.npz")
# The log-odds that a value is meant for us, at which it is asked about, is taken, and is taken
# against a word that points elsewhere.
TO_ASK, TO_TAKE, TO_OVERRULE = -2.5, 1.8, 2.8
TO_KEEP = -0.5  # a further value, beside one that is sure
_PER_SIGN = 1.2
_LAST_HOUR = 12
_WHOLE_CHECK = 4  # named values; no other kind of text holds so many


class Footing(Enum):
    SURE = "taken"
    SHAKY = "asked about"
    NONE = "set aside"


def sift(
    placed: list[Placement], as_answer: Placement | None, evidence: Evidence
) -> list[Placement]:
    """Without the numbers that nothing accounts for, and with the shaky ones marked."""
    if as_answer and not evidence.is_moot and _is_better(as_answer, placed, evidence):
        return [as_answer]
    footings = [_of_number(placement, placed, evidence) for placement in placed]
    is_for_us = Footing.SURE in footings and not evidence.is_moot
    kept, has_a_rival = [], False
    for placement, own in zip(placed, footings, strict=True):
        mention = placement[0]
        footing = _in_company(placement, own, placed, evidence) if is_for_us else own
        if not evidence.is_terse and (
            _is_an_aside(placement, placed)
            or (is_for_us and _is_a_stray(placement, placed, evidence))
        ):
            footing = Footing.NONE
        mention.quantity.unsure |= footing is Footing.SHAKY
        if footing is not Footing.NONE:
            kept.append(placement)
        elif mention.is_bare and not _is_of_something_else(mention, evidence):
            has_a_rival = True
    if has_a_rival and len(kept) == 1:  # "6 cents off peak, 18 on peak"
        kept[0][0].quantity.unsure = True
    return kept


def of_choice(word: Word, key: str, placed: list[Placement], evidence: Evidence) -> Footing:
    if evidence.is_moot or len(named_fields(placed)) >= _WHOLE_CHECK:
        return Footing.SURE
    if evidence.names_a_plant(word):
        return Footing.SURE
    odds = _network().log_odds(evidence.of_choice(word, key, placed))
    return _weigh(odds, 0 if len(named_fields(placed)) > 1 else TO_TAKE)


def warm_up() -> None:
    """Load the network now, so that the first sentence does not wait."""
    _network()


def _of_number(placement: Placement, placed: list[Placement], evidence: Evidence) -> Footing:
    mention, found = placement
    is_in_a_check = len(named_fields(placed)) >= _WHOLE_CHECK and not (
        mention.is_bare and _is_of_something_else(mention, evidence)
    )
    if evidence.is_moot:
        return Footing.SHAKY if mention.is_hedged else Footing.SURE
    if _is_a_plain_list(placed, evidence) and not mention.is_hedged:
        return Footing.SURE
    if is_in_a_check and not mention.is_hedged:
        is_a_guess = mention.is_bare and not mention.hints and evidence.foreign
        return Footing.SHAKY if is_a_guess else Footing.SURE  # "I'm 81 and not much for texting"
    odds = _network().log_odds(evidence.of_number(placement, placed))
    footing = _weigh(odds, _bar(placement, evidence))
    if footing is Footing.SHAKY and len(placed) > 1 and evidence.is_a_time(mention):
        return Footing.NONE
    asked = evidence.context.asked
    is_a_trap = asked and any(c.field in asked.traps and c.field.cues.refusal for c in found)
    # A trap is never kept, and its explanation helps more than silence would.
    return Footing.SHAKY if footing is Footing.NONE and is_a_trap and evidence.subject else footing


def _is_a_plain_list(placed: list[Placement], evidence: Evidence) -> bool:
    """The open question's answer and more, with no number or word to spare."""
    return (
        not evidence.foreign
        and any(mention.is_listed or mention.hints for mention, _found in placed)
        and len({found[0].field for _m, found in placed if found}) == len(placed) > 1
        and all(len(found) == 1 and not evidence.is_a_time(m) for m, found in placed)
        and any(evidence.context.is_asked(found[0].field) for _mention, found in placed)
    )


def _in_company(
    placement: Placement, own: Footing, placed: list[Placement], evidence: Evidence
) -> Footing:
    """One sure value shows that the text is for us, so another needs only its unit or label."""
    mention, found = placement
    others = {c.field for other, theirs in placed if other is not mention for c in theirs}
    is_a_rival = any(each.field in others for each in found)
    if is_a_rival and evidence.is_a_time(mention) and mention.quantity.value <= _LAST_HOUR:
        return Footing.NONE  # "29 psi this morning at 6"
    if own is Footing.SURE or evidence.is_a_time(mention):
        return own
    is_named = bool(found) and (not mention.is_bare or bool(mention.hints))
    if not is_named:
        is_expected = any(evidence.context.is_asked(c.field) and is_typical(c) for c in found)
        if not is_expected or evidence.is_counting(mention):
            return own
        return Footing.SHAKY if mention.gap or mention.is_hedged else Footing.SURE
    return Footing.SHAKY if mention.is_hedged or not evidence.subject else Footing.SURE


def _is_an_aside(placement: Placement, placed: list[Placement]) -> bool:
    """The years of "I've farmed 22 years, 125 acres" are no loan's."""

    def is_a_term(found: list[Candidate]) -> bool:
        return bool(found) and all(each.field.cues.often_an_aside for each in found)

    terms = sum(is_a_term(found) for _mention, found in placed)
    is_unlabelled = is_a_term(placement[1]) and placement[0].labels is None
    return is_unlabelled and terms == 1 and len(placed) > 1


def _is_a_stray(placement: Placement, placed: list[Placement], evidence: Evidence) -> bool:
    """Good company does not vouch for "corn at $4.10". What is left out is asked for later."""
    asked = evidence.context.asked
    is_asked = asked is not None and any(each.field in asked.fields for each in placement[1])
    if len(placed) < 2 or is_asked or not placement[1]:
        return False
    return _network().log_odds(evidence.of_number(placement, placed)) < TO_KEEP


def _bar(placement: Placement, evidence: Evidence) -> float:
    """With no word on our subject, each sign of another one raises it."""
    mention, found = placement
    bar = TO_OVERRULE if mention.is_hedged else TO_TAKE
    if evidence.subject:
        return bar
    asked = evidence.context.asked.keys if evidence.context.asked else frozenset()
    own = [each for each in found if each.field.key in asked]
    if not own or (mention.is_bare and not any(map(is_typical, own))):
        return math.inf if evidence.foreign else TO_OVERRULE
    return bar + _PER_SIGN * (evidence.foreign + evidence.is_a_time(mention)) * mention.is_bare


def _is_better(as_answer: Placement, placed: list[Placement], evidence: Evidence) -> bool:
    odds, rival = (
        _network().log_odds(evidence.of_number(each, placed)) for each in (as_answer, placed[0])
    )
    is_the_same = [each.field for each in as_answer[1]] == [each.field for each in placed[0][1]]
    return odds >= TO_OVERRULE and (odds > rival or is_the_same)


def _is_of_something_else(mention: Mention, evidence: Evidence) -> bool:
    return evidence.is_a_time(mention) or evidence.is_counting(mention)


def _weigh(odds: float, to_take: float) -> Footing:
    return Footing.SURE if odds >= to_take else Footing.SHAKY if odds >= TO_ASK else Footing.NONE


@cache
def _network() -> "Network":
    from flows.understanding.quantities.network import Network

    return Network.load(WEIGHTS)
