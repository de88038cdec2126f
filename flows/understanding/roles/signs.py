"""A text's numbers, and the features by which the network tells what they are for."""

from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise
from math import isclose, log2
from typing import NamedTuple

from msgspec.structs import replace

from flows.calculators import FLOWS, FRONT_DOOR
from flows.state import Quantity
from flows.understanding.quantities.evidence import Features, letters, share
from flows.understanding.quantities.kinds import is_foreign
from flows.understanding.quantities.lexicon import Word, lexicon
from flows.understanding.quantities.tokens import WORD, tokenize
from flows.understanding.roles.options import FACTOR, Kind, Moment, Role, roles_of
from flows.understanding.scanning import Scan, ends_clause, scan

_WORDED = {
    "halves": Quantity(0.5, unit=FACTOR),
    "doubles": Quantity(2, unit=FACTOR),
    "triples": Quantity(3, unit=FACTOR),
    "a third": Quantity(1 / 3, unit=FACTOR),
    "two of three": Quantity(2 / 3, unit=FACTOR),
    "a penny": Quantity(1, unit="cent"),
    "a quarter": Quantity(1 / 4, unit=FACTOR),
    "no interest": Quantity(0, unit="pct"),
    "to standard": Quantity(100, unit="pct"),
}
_STEM = 6  # letters
_NEAR, _REACH = 3, 12  # words
_SAME = 0.02
_LEAST_SUM = 300  # dollars


class Amount(NamedTuple):
    quantity: Quantity
    start: int
    end: int


class _Piece(NamedTuple):
    """A word or an amount, with what every word list says of it."""

    stem: str
    kinds: tuple[str, ...]
    clause: int


class Signs:
    def __init__(self, text: str, language: str, moment: Moment) -> None:
        self.moment = moment
        self.changes, self.quotes = (scan(text, each, language) for each in ("changes", "quotes"))
        self.amounts = _amounts(self.changes, self.quotes)
        tokens = tokenize(text)
        answers = lexicon(FLOWS[FRONT_DOOR], language).words(text, tokens)
        kinds = _kinds_by_start(answers, [*self.changes.words, *self.quotes.words])
        breaks = [word.start for word in self.changes.words if ends_clause(word)]
        self._pieces: list[_Piece] = []
        self._places: list[int] = []  # of the amounts among the pieces
        self._spelled = [token.text for token in tokens if token.kind == WORD]
        for token in tokens:
            clause = bisect_left(breaks, token.start)
            amount = next((a for a in self.amounts if a.start <= token.start < a.end), None)
            if amount is None:
                self._pieces.append(_Piece(token.text[:_STEM], kinds[token.start], clause))
            elif len(self._places) <= self.amounts.index(amount):
                self._places.append(len(self._pieces))
                self._pieces.append(_Piece("#", self._describe(amount.quantity), clause))

    def of_text(self) -> Features:
        pieces = self._pieces
        stems = ["^", *(piece.stem for piece in pieces), "$"]
        beside = [
            f"{side} {stems[at + 1 + step]}"
            for at in self._places
            for side, step in (("2 before", -2), ("before", -1), ("after", 1), ("2 after", 2))
            if 0 <= at + 1 + step < len(stems)
        ]
        own_clauses = {pieces[at].clause for at in self._places}
        near = [piece for piece in pieces if piece.clause in own_clauses]
        signs = [
            "text",
            *self._of_moment(),
            f"amounts {min(4, len(self.amounts))}",
            f"length {round(log2(len(pieces) + 1))}",
            f"opens {stems[1]}",
            f"opens {' '.join(stems[1:3])}",
            f"ends {stems[-2]}",
            f"foreign {min(4, sum('foreign' in piece.kinds for piece in pieces))}",
            *(sign for index in range(len(self.amounts)) for sign in self._bearing(index)),
        ]
        return {
            **dict.fromkeys(signs, 0.6),
            **share(2.0, stems[1:-1]),
            **share(1.6, (f"{a} {b}" for a, b in pairwise(stems))),
            **share(1.0, (f"{a} {b} {c}" for (a, b), c in zip(pairwise(stems), stems[2:]))),  # noqa: B905
            **share(1.2, beside),
            **share(1.0, (f"beside {piece.stem}" for piece in near)),
            **share(1.0, (f"beside is {kind}" for piece in near for kind in piece.kinds)),
            **share(2.0, (f"has {kind}" for piece in pieces for kind in piece.kinds)),
            **share(1.6, (f"any {kind}" for at in self._places for kind in pieces[at].kinds)),
            **share(1.2, (each for word in self._spelled for each in letters(word))),
        }

    def of_amount(self, index: int, kind: Kind) -> Features:
        pieces, at = self._pieces, self._places[index]
        own = pieces[at]
        signs = [
            f"in {kind}",
            *self._of_moment(),
            f"place {min(index, 2)} {min(len(self.amounts) - index, 3)}",
            *(f"own {each}" for each in own.kinds),
        ]
        features = dict.fromkeys(signs, 0.7)
        sides = {"left": pieces[max(0, at - _REACH) : at][::-1], "right": pieces[at + 1 :][:_REACH]}
        for side, words in sides.items():
            stems = [*(piece.stem for piece in words), "|", "|", "|"]
            clause = [piece for piece in words if piece.clause == own.clause]
            until = next((n for n, piece in enumerate(clause) if piece.stem == "#"), len(clause))
            clause, others = clause[:until], [piece for piece in words if piece.stem == "#"]
            features |= {f"{side} {n} {stems[n]}": 0.7 for n in range(_NEAR)}
            features[f"{side} {stems[0]} {stems[1]}"] = 0.7
            for n, piece in enumerate(words[:2]):
                features |= share(0.7, (f"{side} {n} is {each}" for each in piece.kinds))
            features |= share(1.2, (f"{side} {piece.stem}" for piece in clause))
            features |= share(1.2, (f"{side} is {k}" for piece in clause for k in piece.kinds))
            features |= share(0.7, (f"{side} far {piece.stem}" for piece in words[until:]))
            features |= share(0.7, (f"{side} amount {k}" for p in others[:1] for k in p.kinds))
        rest = [piece for piece in pieces if piece.stem != "#"]
        features |= share(1.0, (f"with {piece.stem}" for piece in rest))
        return features | share(1.4, (f"with a {k}" for piece in rest for k in piece.kinds))

    def of_role(self, role: Role, kind: Kind) -> list[str]:
        """Roles share these names, so what is learned of one helps another."""
        names = [role.key, role.how, f"{role.key} {role.how}", f"{kind} {role.key}"]
        if (now := self.moment.held.get(role.key)) is not None:
            step = _step(now * role.times + role.plus, now)
            names += [f"{bool(role.times)} {step}", f"{role.key} {bool(role.times)} {step}"]
        if role.key in self.moment.supposed:
            names.append(f"again {kind} {role.is_further} {bool(role.times)}")
        return names

    def _bearing(self, index: int) -> list[str]:
        """How well an amount would do as a new value, with words that say of what."""
        at, quantity = self._places[index], self.amounts[index].quantity
        clause = self._pieces[at].clause
        near = {k for p in self._pieces if p.clause == clause for k in p.kinds if p.stem != "#"}
        signs = []
        for role in roles_of(quantity, Kind.FIX, self.moment):
            if role.how == "to" and (now := self.moment.held.get(role.key)):
                step = min(4, abs(_step(role.plus, now)))
                is_named = not near.isdisjoint((role.key, f"of {role.key}"))
                if is_named or quantity.unit not in ("", "usd"):
                    signs += [f"bears {step} {is_named} {bool(quantity.unit)}", f"bears {step > 0}"]
                if role.key in self.moment.supposed and 0 < step < 4:
                    signs.append("bears again")
        is_known = not {"held", "ours"}.isdisjoint(self._pieces[at].kinds)
        is_a_sum = quantity.unit in ("", "usd") and quantity.value >= _LEAST_SUM
        return [*signs, f"sum {is_a_sum} {is_known} {'repair_cost' in self.moment.held}"]

    def _of_moment(self) -> list[str]:
        return [f"quoted {'repair_cost' in self.moment.held} {bool(self.moment.supposed)}"]

    def _describe(self, quantity: Quantity) -> tuple[str, ...]:
        value, moment = quantity.value, self.moment
        readings = [value, *([quantity.as_price] if quantity.as_price else [])]
        readings += [value / 100] * (quantity.unit.startswith("cent") or value < 100)
        described = [f"unit {quantity.unit}", f"size {round(1.5 * log2(max(value, 0.01)))}"]
        described += [
            f"{name} {key}"
            for key, now in moment.held.items()
            for name, reach in (("is", 0.001), ("like", 0.35))
            if any(
                isclose(each, now, rel_tol=reach) for each in readings[: 1 + 2 * (key == "price")]
            )
        ]
        flags = {
            "held": any(each.startswith("is ") for each in described),
            "ours": any(isclose(value, each, rel_tol=_SAME) for each in moment.ours),
            "supposed": value in moment.supposed.values(),
            "year": 1900 < value < 2040 and value % 50 != 0 and not quantity.unit,
            "decimal": value % 1 != 0,
            "range": quantity.end is not None,
        }
        return (*described, *(name for name, is_so in flags.items() if is_so))


def _amounts(changes: Scan, quotes: Scan) -> list[Amount]:
    found = [Amount(changes.quantity(n), n.start, n.end) for n in changes.numbers]
    for low, high in list(pairwise(found)):  # "7 or 8 thousand" is one amount
        link, least = changes.text[low.end : high.start].strip(), low.quantity.value * 1000
        if link in ("or", "o") and high.quantity.value / 2 < least < high.quantity.value:
            span = replace(high.quantity, value=least, end=high.quantity.value)
            found[found.index(low) : found.index(high) + 1] = [Amount(span, low.start, high.end)]
    for word in (*changes.words, *quotes.words):
        worded = next((each for name, each in _WORDED.items() if word.is_a(name)), None)
        if worded and not any(a.start < word.end and word.start < a.end for a in found):
            found.append(Amount(worded, word.start, word.end))
    return sorted(found, key=lambda each: each.start)


def _kinds_by_start(answers: list[Word], cues: list[Word]) -> dict[int, tuple[str, ...]]:
    """These are the same in every language, so one's lessons help another."""
    kinds: dict[int, set[str]] = defaultdict(set)
    for word in (*answers, *cues):
        sense = word.sense
        kinds[word.start] |= sense.markers | {f"of {key}" for key in sense.labels | sense.hints}
        kinds[word.start] |= {f"a {sense.unit}"} if sense.unit else set()
        kinds[word.start] |= {"a fuel"} if any(c[0] == "fuel" for c in sense.choices) else set()
    for word in filter(is_foreign, answers):
        kinds[word.start].add("foreign")
    return defaultdict(tuple, {start: tuple(sorted(each)) for start, each in kinds.items()})


def _step(value: float, now: float) -> int:
    """How far a value is from today's, in steps that are finer close by."""
    if not (value > 0 and now > 0) or isclose(value, now):
        return 0 if isclose(value, now) else 9
    doublings = log2(value / now)
    size = 1 + sum(abs(doublings) > bound for bound in (0.02, 0.3, 0.7, 1.3, 2.5))
    return size if doublings > 0 else -size
