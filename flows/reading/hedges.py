"""Stage 6: how sure the farmer is of each number, and how sure we can be."""

from itertools import pairwise

from flows.reading.lexicon import UNKNOWN, Word
from flows.reading.mentions import Gap, Mention, is_break
from flows.reading.numbers import UNREADABLE, Number
from flows.reading.tokens import WORD


def weigh(mentions: list[Mention], numbers: list[Number], gaps: list[Gap]) -> list[Mention]:
    """Apply hedges, doubts and negations from the words nearby; drop what is denied."""
    alone = len(mentions) == 1
    kept = []
    for at, mention in enumerate(mentions):
        last = at + 1 == len(mentions)
        before = _clause(gaps[at].words[::-1])
        after = _clause(gaps[at + 1].words)
        trailing = after if last or gaps[at + 1].breaks else []
        around = [*gaps[0].words, *gaps[1].words] if alone else [*before, *trailing]
        quantity = mention.quantity
        following = gaps[at + 1].words
        quantity.about |= (
            any(word.is_a("about") for word in around)
            or any(word.is_a("or so") for word in (around if alone else after))
            or (last and [word.text for word in following[-1:]] in (["?"], ["+"]))
        )
        mention.in_a_sentence = any(w.kind == WORD and not w.sense.unit for w in gaps[at].words)
        quantity.partial = any(word.is_a("partial") for word in around)
        quantity.unsure |= last and any(word.text == "plus" for word in after[:-1])
        quantity.unsure |= _is_doubtful(mention, before, after, around)
        denied = any(word.is_a("not") for word in before[:3] if not word.is_a("about"))
        if denied or (at and before and before[0].is_a("but not")):
            _lend_meaning(mention, mentions[max(0, at - 1) : at + 2])
        else:
            kept.append(mention)
    for (left, right), (_first, second), gap in zip(
        pairwise(mentions), pairwise(numbers), gaps[1:], strict=False
    ):
        touching = not gap.words or [word.text for word in gap.words] == [","]
        plain = left.labels is None and left.quantity.unit in ("", "usd")
        thousands = len(second.written) == 3 and left.quantity.value < 1000
        if touching and plain and thousands and (left.is_bare or right.is_bare):
            left.quantity.flaw = right.quantity.flaw = UNREADABLE  # "19 700", "5, 500 gal"
        left.is_compared = (
            bool(gap.words)
            and gap.words[-1].is_a("versus")
            and all(word.sense.unit for word in gap.words[:-1])
        )
        if any(word.text in ("or", "o") for word in gap.words[:2]):
            left.quantity.unsure = right.quantity.unsure = True
    if len(kept) < len(mentions):
        return kept
    kept = _without_retracted(mentions, gaps)
    return _add_up(kept, gaps) if len(kept) == len(mentions) else kept


def _lend_meaning(denied: Mention, neighbors: list[Mention]) -> None:
    """In "not 122 acres, 128" the bare number is what the denied one was."""
    for mention in neighbors:
        if mention.is_bare:
            mention.quantity.unit, mention.labels = denied.quantity.unit, denied.labels
            mention.unit_first = True


def _clause(words: list[Word]) -> list[Word]:
    ends = next((at for at, word in enumerate(words) if is_break(word)), len(words))
    return words[:ends]


def _is_doubtful(
    mention: Mention, before: list[Word], after: list[Word], around: list[Word]
) -> bool:
    plain = [word for word in around if not (word.sense.labels or word.sense.hints)]
    if any(word.is_a("hearsay") for word in plain):
        return True
    if any(word.is_a("bound") and not word.sense.labels for word in before[:2]):
        return True
    for word in before:
        if word.is_a("about"):
            break
        if word.is_a("negation") or word.is_a("not"):
            return True
    if mention.quantity.unit:
        return False
    # An unknown word beside a number without a unit may be its unit or its label.
    neighbors = after[:1]
    if mention.labels is None:
        neighbors += [word for word in before if not (word.is_a("is") or word.is_a("about"))][:1]
    return any(word.sense is UNKNOWN and word.kind == WORD for word in neighbors)


def _without_retracted(mentions: list[Mention], gaps: list[Gap]) -> list[Mention]:
    """In "140 acres, sorry, 145" and "was 900, now 725" the second takes the first one's place."""
    kept = mentions[:1]
    for at, second in enumerate(mentions[1:], 1):
        first = kept[-1]
        takes_back = any(word.is_a("retraction") for word in gaps[at].words)
        was = any(word.is_a("past") for word in _clause(gaps[at - 1].words[::-1]))
        now = any(word.is_a("now") for word in (*gaps[at].words, *_clause(gaps[at + 1].words)))
        units = {first.quantity.unit, second.quantity.unit} - {""}
        # A bare "300" is not taken back by "sorry, 22 psi".
        same_kind = second.is_bare or not first.is_bare
        alike = len(units) <= 1 and second.labels in (None, first.labels) and same_kind
        if alike and (takes_back or (was and now)):
            second.quantity.unit = second.quantity.unit or first.quantity.unit
            second.labels, second.hints = first.labels, first.hints
            kept.pop()
        kept.append(second)
    return kept


def _add_up(mentions: list[Mention], gaps: list[Gap]) -> list[Mention]:
    """Read "1 ft 6 in" or "240 + 10 ft" as one amount, unless the plus signs only separate a list."""
    if len(mentions) == 2 and len(gaps[1].words) == 1 and not any(m.labels for m in mentions[1:]):
        feet, inches = (mention.quantity for mention in mentions)
        if (feet.unit, inches.unit) == ("ft", "in") and inches.value < 12 and not feet.end:
            feet.unsure |= feet.value > 5  # "280 ft 8 in" may be a lift and a depth
            feet.value, feet.words = feet.value + inches.value / 12, f"{feet.words} {inches.words}"
            return mentions[:1]
    links = [at for at, gap in enumerate(gaps[1:-1]) if gap.words and gap.words[-1].is_a("plus")]
    if len(links) != 1:
        return mentions
    first, second = mentions[links[0] : links[0] + 2]
    a, b = first.quantity, second.quantity
    same_unit = not a.unit or not b.unit or a.unit == b.unit
    if not same_unit or second.labels not in (None, first.labels) or a.end or b.end:
        return mentions
    a.unsure |= b.unsure or b.value > a.value / 2
    a.value, a.unit, a.flaw = a.value + b.value, a.unit or b.unit, a.flaw or b.flaw
    a.words, a.others, a.as_price = f"{a.words} + {b.words}", (), None
    return [mention for mention in mentions if mention is not second]
