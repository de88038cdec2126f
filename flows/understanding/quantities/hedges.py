"""Stage 6: how sure the farmer is of each number, and how sure we can be."""

from flows.fields.spans import SPREADS
from flows.understanding.quantities.lexicon import UNKNOWN, Word
from flows.understanding.quantities.mentions import Gap, Mention, is_break
from flows.understanding.quantities.tokens import WORD

_DENYING = ("not", "is", "about", "determiner", "at")  # between "not" and its number

_OF_SOMETHING = frozenset({"part", "away", "not", "but not", "between"})


def weigh(mentions: list[Mention], gaps: list[Gap], is_an_answer: bool) -> None:
    """Mark guesses, doubts and denials from the words around each number."""
    alone = len(mentions) == 1
    is_short = len(mentions) <= 2
    cautious = is_short and calls_for_caution([word for gap in gaps for word in gap.words])
    # "150 ft?" is a guess, but the mark that ends "is it big enough for 800 gpm?" is not.
    is_a_sentence = sum(len(gap.words) for gap in gaps) > len(mentions) + 3
    doubting = [["+"]] if is_a_sentence or not is_an_answer else [["+"], ["?"]]
    for at, mention in enumerate(mentions):
        last, following = at + 1 == len(mentions), gaps[at + 1].words
        mention.gap, mention.gap_after = gaps[at].words, following
        before, after = clause(mention.gap[::-1]), clause(following)
        trailing = after if last or gaps[at + 1].breaks else []
        around = (
            [*_own_before(mention.gap), *_own_after(following)] if alone else [*before, *trailing]
        )
        mention.stands_alone = not any(
            w.sense.markers & _OF_SOMETHING or (w.sense is UNKNOWN and w.kind == WORD)
            for w in (*before[:3], *after[:3])
            if not w.is_a("season word")
        )
        mention.stands_alone &= not any(word.is_a("article") for word in before[:1])  # "an 80"
        quantity = mention.quantity
        quantity.about |= (
            any(word.is_a("about") and not word.is_a("only beside") for word in around)
            or any(word.is_a("about") for word in (*before[:2], *trailing[-1:]))
            or any(word.is_a("or so") for word in (around if alone else after))
            or (last and [word.text for word in following[-1:]] in doubting)
        )
        quantity.spread = spread_of(around)
        quantity.about |= bool(quantity.spread)
        # One month is part of a season; "May through September" is all of one.
        months = sum(word.is_a("month") for word in around)
        is_of_a_month = any(word.is_a("month") for word in (*before, *after))
        quantity.partial = (months == 1 and is_of_a_month) or any(
            word.is_a("partial") for word in around
        )
        quantity.unsure |= last and any(word.text == "plus" for word in after[:-1])
        quantity.unsure |= _has_unknown_unit(mention, after)
        # Gallons that were contracted may not all have been burned.
        is_promised = any(word.is_a("promised") for word in (*before, *after))
        quantity.unsure |= is_promised and quantity.unit == "gal"
        mention.is_hedged = cautious or _is_qualified(
            mention, before, around, follows_a_number=at > 0 and not gaps[at].breaks
        )
        says_at = bool(before) and before[0].is_a("at")  # "a 185, no a 175"
        mention.is_denied = any(word.is_a("not") for word in before[:3]) or bool(
            at and any(w.is_a("but not") for w in before[: 1 + says_at])
        )
        if alone and mention.is_denied and before[0].sense.markers.isdisjoint(_DENYING):
            mention.is_denied, mention.is_hedged = False, True  # "not much, 150" without its comma


def _own_after(following: list[Word]) -> list[Word]:
    """Without a later clause about another field: "130 acres. Not sure on the lift"."""
    own = clause(following)
    return own if any(word.sense.labels for word in following[len(own) :]) else following


def _own_before(words: list[Word]) -> list[Word]:
    """Without an earlier clause about another field: "Don't know inches. Meter says 850 hours"."""
    own = clause(words[::-1])[::-1]
    earlier = words[: len(words) - len(own)]
    is_of_another = any(
        word.sense.labels or (word.sense.unit and not word.sense.unit_needs_number)
        for word in earlier
    )
    is_stated = any(word.is_a("states") for word in own)
    turns = bool(earlier) and earlier[-1].is_a("but")
    return own if is_stated and (is_of_another or turns) else words


def spread_of(words: list[Word]) -> float:
    """ "No idea, maybe 150" is a far wider guess than "about 150"."""
    return max((size for w in words for kind, size in SPREADS.items() if w.is_a(kind)), default=0)


def calls_for_caution(words: list[Word]) -> bool:
    is_old = any(word.is_a("long ago") for word in words) and any(w.is_a("past") for w in words)
    return is_old or any(word.is_a("caution") for word in words)


def clause(words: list[Word]) -> list[Word]:
    ends = next((at for at, word in enumerate(words) if is_break(word)), len(words))
    return words[:ends]


def _is_qualified(
    mention: Mention, before: list[Word], around: list[Word], follows_a_number: bool
) -> bool:
    """By "each", "less than" or "don't", which make the number something other than the answer."""
    if any(w.is_a("hearsay") and not (w.sense.labels or w.sense.hints) for w in around):
        return True
    for word in before[:2]:
        # "Over" is no bound in "over ten years" or "195 acre feet over 130 acres".
        spreads = word.text == "over" and (
            follows_a_number or mention.quantity.unit in ("yr", "month")
        )
        if word.is_a("bound") and not (word.sense.labels or spreads):
            return True
    for word in before:
        if word.is_a("about"):
            break
        if word.is_a("negation") or word.is_a("not"):
            return True
    return False


def _has_unknown_unit(mention: Mention, after: list[Word]) -> bool:
    """Straight after a number with no unit, a word that we do not know may be its unit."""
    is_unknown = any(word.sense is UNKNOWN and word.kind == WORD for word in after[:1])
    return is_unknown and not mention.quantity.unit
