"""Stage 9: which field each quantity answers."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from flows.definition import Field
from flows.understanding.quantities.findings import Context
from flows.understanding.quantities.kinds import TELLING_UNITS
from flows.understanding.quantities.measuring import Fit, Measure, measure
from flows.understanding.quantities.mentions import CONFLICT, ELSEWHERE, Mention
from flows.understanding.quantities.tokens import WORD

# Halves of a unit, which do for all of it where nothing else fits: "3.10 gal", "700 a minute".
_CLIPPED_UNITS = ("gal", "/min")


class Candidate(NamedTuple):
    field: Field
    measure: Measure


Placement = tuple[Mention, list[Candidate]]


class Placer:
    """Narrows each mention to the fields it can mean: one, several to ask about, or none."""

    def __init__(self, context: Context, fuel: str, names_a_fuel: bool = False) -> None:
        self.context, self.fuel, self.names_a_fuel = context, fuel, names_a_fuel
        self.asked = context.asked.field if context.asked else None

    def best_fit(self, mention: Mention) -> Fit:
        """For choosing among the ways to attach labels, so a unit that we know is never wrong."""
        fits = [each.measure.fit for each in self.candidates(mention)]
        if fits:
            return max(fits)
        contradicts = mention.labels is not None and mention.labels != ELSEWHERE
        odd_unit = mention.quantity.unit == CONFLICT or "/" in mention.quantity.unit
        return Fit.WRONG_UNIT if contradicts or odd_unit else Fit.IMPOSSIBLE

    def fitted(self, mention: Mention) -> set[str]:
        found = [
            c for c in self.candidates(mention) if mention.labels or not c.field.cues.needs_label
        ]
        best = max((each.measure.fit for each in found), default=None)
        return {each.field.key for each in found if each.measure.fit == best}

    def candidates(self, mention: Mention) -> list[Candidate]:
        """The fields that take the mention's unit and answer to its labels."""
        found = self._taking(mention, loosely=False)
        is_clipped = mention.quantity.unit in _CLIPPED_UNITS and mention.labels is None
        is_clipped &= not mention.unit_first
        if not is_clipped or any(each.measure.fit >= Fit.UNCLEAR for each in found):
            return found
        usual = [c for c in self._taking(mention, loosely=True) if c.measure.fit == Fit.USUAL]
        is_sized = len(usual) == 1 and (usual[0].field.scale or mention.quantity.value % 1)
        return usual if is_sized else found

    def _taking(self, mention: Mention, loosely: bool) -> list[Candidate]:
        found = []
        unit = mention.quantity.unit
        asked_keys = self.context.asked.keys if self.context.asked else ()
        for field in self.context.flow.fields_taking(unit):
            named = mention.labels is not None or field.key in mention.hints
            if mention.labels is not None and field.key not in mention.labels:
                continue
            if not unit and self._names_its_question(mention, field):
                continue
            if self.context.only_asked and field.key not in asked_keys:
                continue
            if field.cues.scope and mention.scope not in ("", field.cues.scope):
                continue
            if field.cues.needs_label and not (named or field is self.asked or field.cues.beside):
                continue
            is_loose = loosely or named or field.key in asked_keys
            measured = measure(field, mention.quantity, self.fuel, is_loose)
            if measured.fit > Fit.WRONG_UNIT:
                found.append(Candidate(field, measured))
        return found

    def _names_its_question(self, mention: Mention, field: Field) -> bool:
        """With no unit, "bill 19700" is the question's own field, and no other way to answer it."""
        question = self.context.flow.question_for(field.key)
        if question is None or question.field is field or field.cues.refusal:
            return False
        is_hinted_part = field.cues.needs_label and field.key in mention.hints
        return question.key in (mention.labels or ()) and not is_hinted_part

    def place(self, mentions: list[Mention]) -> list[Placement]:
        this_year = self.context.this_year
        for first, second in pairwise(mentions):
            pair = first.is_compared and self._pair_for(second)
            if pair and first.quantity.unit in ("", second.quantity.unit):
                for mention, key in zip((first, second), pair, strict=True):
                    mention.labels = frozenset([key])
                    mention.quantity.unit, mention.quantity.unsure = second.quantity.unit, False
        mentions = [part for mention in mentions for part in self._split_pair(mention)]
        for mention in mentions:
            is_a_year = len(mention.written) == 4 and 1940 < mention.quantity.value <= this_year
            mention.is_doubtful = mention.quantity.unsure or is_a_year  # "an old 1978 pump"
        placed = [(mention, self._possible(mention)) for mention in mentions]
        given = {c.field.key for _mention, found in placed if len(found) == 1 for c in found}
        placed = [(m, self._by_words(m, found, given)) for m, found in placed]
        placed = self._by_elimination(placed)
        placed = self._by_order(placed)
        placed = self._by_elimination(
            [(m, self._by_likelihood(found, len(placed) == 1)) for m, found in placed]
        )
        return self._with_bare_numbers(placed)

    def as_the_answer(self, placed: list[Placement]) -> Placement | None:
        """A lone number as the open question's answer, where nearby words sent it elsewhere."""
        asked = self.context.asked
        if asked is None or len(placed) != 1 or (plain := placed[0][0].plain) is None:
            return None
        whole, found = placed[0]
        if len(found) == 1 and found[0].field in asked.fields[:1] and not whole.quantity.unsure:
            return None
        plain.quantity = replace(
            whole.quantity,
            unit=plain.quantity.unit,
            words=plain.quantity.words,
            unsure=plain.quantity.unsure,
        )
        plain.is_hedged = whole.is_hedged
        usual = [c for c in self.candidates(plain) if c.measure.fit == Fit.USUAL]
        own = [each for each in usual if each.field is asked.field]
        others = [each for each in usual if each.field in asked.fields and plain.quantity.unit]
        is_new = own or (len(others) == 1 and [c.field for c in found] != [others[0].field])
        return (plain, own or others) if is_new else None

    def _possible(self, mention: Mention) -> list[Candidate]:
        if mention.quantity.flaw or mention.is_bare:
            return []
        if mention.labels == frozenset() and mention.quantity.unit:
            # The "bank" of "on the bank, 18 ft above the water" cannot be a label of feet.
            taking = {f.key for f in self.context.flow.fields_taking(mention.quantity.unit)}
            fitting = [each for each in mention.each_label if each & taking]
            mention.labels = frozenset.intersection(*fitting) if fitting else mention.labels
        found = self.candidates(mention)
        if mention.labels is None and any(self._is_strict(each, mention) for each in found):
            # "3.10 gal" can be a price, but "natural gas 19.6 mcf" is an amount.
            found = [c for c in found if not self._is_loose_price(c, mention)]
        if not found and mention.quantity.unit and self._is_plainly_labelled(mention):
            # "The bill says 8 cents a kWh": the unit is likelier right than the label.
            mention.labels = None
            found = self.candidates(mention)
            is_telling = mention.quantity.unit in TELLING_UNITS
            mention.quantity.unsure |= not is_telling and all(
                c.field is not self.asked for c in found
            )
        possible = [each for each in found if each.measure.fit > Fit.IMPOSSIBLE]
        if found and not possible and self.asked and self._is_plainly_labelled(mention):
            own = self._measured(self.asked, mention)
            if own.measure.fit == Fit.USUAL:  # "the bill has .0815", at the price
                mention.quantity.unsure = True
                return [own]
        if mention.may_be_preposition and not possible and self._takes_bare(mention):
            mention.quantity = replace(mention.quantity, unit="")  # "19700 in gas"
            mention.may_be_preposition = False
            return self._possible(mention)
        return possible or found

    @staticmethod
    def _is_strict(candidate: Candidate, mention: Mention) -> bool:
        scale, fit = candidate.measure.scale, candidate.measure.fit
        return scale is not None and mention.quantity.unit in scale.units and fit > Fit.IMPOSSIBLE

    def _is_loose_price(self, candidate: Candidate, mention: Mention) -> bool:
        scale = candidate.measure.scale
        if scale is None or not scale.is_price or mention.quantity.unit in scale.units:
            return False
        return candidate.field is not self.asked or candidate.measure.fit < Fit.USUAL

    def _is_plainly_labelled(self, mention: Mention) -> bool:
        fields = self.context.flow.fields
        named = [fields[key] for key in mention.labels or () if key in fields]
        return (
            bool(named)
            and not mention.may_be_preposition
            and not any(f.cues.refusal for f in named)
        )

    def _takes_bare(self, mention: Mention) -> bool:
        """Whether "in" can be a preposition: something follows it, or nothing is in inches."""
        return mention.in_mid_sentence or not self.context.flow.fields_taking("in")

    def _by_words(
        self, mention: Mention, found: list[Candidate], given: set[str]
    ) -> list[Candidate]:
        """Hints decide first, then the company that a field keeps."""

        def has_company(field: Field) -> bool:
            return any(key in given or self.context.values.has(key) for key in field.cues.beside)

        if mention.labels is None:
            found = [
                each
                for each in found
                if not each.field.cues.needs_label
                or each.field is self.asked
                or each.field.key in mention.hints
                or (has_company(each.field) and each.measure.fit >= Fit.UNCLEAR)
            ]
        if hinted := self._most_hinted(mention, found):
            return hinted
        wanted = [
            each
            for each in found
            if each.field.cues.needs_label
            and has_company(each.field)
            and not self._is_answered(each)
        ]
        return [each for each in wanted if each.measure.fit >= Fit.UNCLEAR] or found

    @staticmethod
    def _most_hinted(mention: Mention, found: list[Candidate]) -> list[Candidate]:
        votes = Counter(mention.hints)
        bar = max([Fit.UNCLEAR, *(c.measure.fit for c in found if not c.field.cues.refusal)])
        likely = [c for c in found if votes[c.field.key] and c.measure.fit >= bar]
        most = max((votes[c.field.key] for c in likely), default=0)
        best = [c for c in likely if votes[c.field.key] == most]
        return [c for c in best if c.field.cues.refusal] or best

    @staticmethod
    def _by_elimination(placed: list[Placement]) -> list[Placement]:
        """A field that one number surely fills is not a reading of another."""
        taken = {found[0].field.key for _mention, found in placed if len(found) == 1}
        return [
            (mention, [c for c in found if c.field.key not in taken] or found)
            for mention, found in placed
        ]

    def _by_order(self, placed: list[Placement]) -> list[Placement]:
        for pair in self.context.flow.pairs:
            torn = [
                at
                for at, (_mention, found) in enumerate(placed)
                if set(pair) <= {c.field.key for c in found if c.measure.fit >= Fit.UNUSUAL}
            ]
            if len(torn) > 2:  # "8 inch steel vs 10 inch pvc, 12 inches": two can be nothing else
                torn = [at for at in torn if len(placed[at][1]) == len(pair)]
            keys: tuple[str, ...] = pair
            if len(torn) == 1:
                if self.asked and self.asked.key in pair:
                    keys = (self.asked.key,)
                elif self.context.values.has(pair[0]):
                    keys = pair[1:]
            for at, key in zip(torn, keys, strict=False) if len(torn) <= 2 else ():
                mention, found = placed[at]
                (other,) = set(pair) - {key}
                kept = [c for c in found if c.field.key != other]
                placed[at] = mention, kept
        return placed

    def _by_likelihood(self, found: list[Candidate], alone: bool = False) -> list[Candidate]:
        """The open question, unless the value is odd for it and usual for another."""
        if len(found) <= 1:
            return found
        best = max(each.measure.fit for each in found)
        bar = min(best, Fit.UNCLEAR)
        likely = [each for each in found if each.measure.fit >= bar]
        asked_keys = self.context.asked.keys if self.context.asked else frozenset()
        asked = [each for each in likely if each.field.key in asked_keys]
        if asked:
            return [each for each in asked if each.field is self.asked] or asked
        likely = [each for each in likely if each.measure.fit == best]
        likely = [each for each in likely if not each.field.cues.refusal] or likely
        likely = [each for each in likely if self._applies(each)] or likely
        likely = [each for each in likely if not self._is_answered(each)] or likely
        # "1 ft" may be a low lift as well as a season's water, so at that question it is asked.
        return [c for c in found if alone and c.field is self.asked] + likely

    def _applies(self, candidate: Candidate) -> bool:
        """Of one field for each fuel, only those that would be asked about."""
        question = self.context.flow.question_for(candidate.field.key)
        return not (candidate.field.cues.scope and question) or question.when(self.context.values)

    def _is_answered(self, candidate: Candidate) -> bool:
        return self.context.values.has(candidate.field.key)

    def _with_bare_numbers(self, placed: list[Placement]) -> list[Placement]:
        """A number with no unit or label goes where a hint sends it, or to the open question."""
        taken = {c.field.key for _mention, found in placed for c in found}
        company = taken | ({"fuel"} if self.names_a_fuel else set())
        bare = [at for at, (m, _found) in enumerate(placed) if m.is_bare and not m.quantity.flaw]
        unhinted = []
        for at in bare:
            mention = placed[at][0]
            if hinted := self._bare_by_hint(mention, company, alone=len(placed) == 1):
                placed[at] = mention, hinted
                taken |= {each.field.key for each in hinted}
                company |= taken
            else:
                unhinted.append(at)
        asked = self.context.asked
        if asked and asked.field.is_numeric and len(bare) == len(placed) == 2 and not unhinted:
            for mention, _found in placed:  # hints alone, and none of them to what was asked
                mention.quantity.unsure |= not taken & asked.keys
        elif self.asked and len(bare) == len(placed) == 2:
            for mention, found in placed:  # "ran 70 before, 32 since" is no count of hours
                if found and found[0].field is not self.asked:
                    fit = self._measured(self.asked, mention).measure.fit
                    mention.quantity.unsure |= fit == Fit.USUAL
        if len(unhinted) == 1:
            mention = placed[unhinted[0]][0]
            placed[unhinted[0]] = mention, self._bare_by_question(mention, taken, placed)
        return placed

    def _bare_by_hint(self, mention: Mention, taken: set[str], alone: bool) -> list[Candidate]:
        if not mention.hints:
            return []
        found = [c for c in self.candidates(mention) if c.field.key not in taken]
        hinted = [
            each
            for each in found
            if each.field.key in mention.hints
            if each.field.cues.scope
            or not each.field.cues.words_of  # a bill an acre needs its unit
            if not each.field.cues.beside or taken.intersection(each.field.cues.beside)
        ]
        asked = self.context.asked
        own = [c for c in found if c.field is self.asked and c.measure.fit > Fit.IMPOSSIBLE]
        if not (alone and asked and own):
            return self._by_likelihood(self._most_hinted(mention, hinted))
        # "Diesel at 3.10" is no answer to the inches, though 3.1 would be a possible one.
        prices = [c for c in hinted if "fuel" in c.field.cues.beside and c.measure.fit == Fit.USUAL]
        if prices and not asked.field.by_fuel:
            return prices if mention.hints.count(prices[0].field.key) > 1 else own + prices
        return self._most_hinted(mention, own + [c for c in found if c.field in asked.traps])

    def _bare_by_question(
        self, mention: Mention, taken: set[str], placed: list[Placement]
    ) -> list[Candidate]:
        count = len(placed)
        found = {each.field.key: each for each in self.candidates(mention)}
        asked = self.context.asked
        if asked and asked.key in found and not any(way <= taken for way in asked.all_ways):
            own = found[asked.key]
            if count < 3 or own.measure.fit >= Fit.UNCLEAR:
                return [own]
        if count == 1:  # "diesel. It's 3.10"
            price = found.get("price") if self.names_a_fuel and mention.quantity.value % 1 else None
            return [price] if price and price.measure.fit == Fit.USUAL else []
        rival = found.get(asked.key) if asked and asked.key in taken else None
        in_a_sentence = any(word.kind == WORD and not word.sense.unit for word in mention.gap)
        if rival and count == 2 and in_a_sentence and rival.measure.fit >= Fit.UNCLEAR:
            return [rival]  # "160 acres but we water 132"
        mention.quantity.unsure |= sum(not each.quantity.flaw for each, _found in placed) < 3
        mention.quantity.unsure |= mention.is_doubtful or not mention.stands_alone
        sure = (found[0] for _mention, found in placed if len(found) == 1)
        beside = {c.field.key: c.measure.readings[0][0] for c in sure if c.measure.readings}
        values = self.context.flow.values({**self.context.values.answers, **beside})
        return [
            each
            for question in self.context.flow.questions
            if question.when(values) and not question.is_answered(values)
            if not taken & (question.keys | set(question.settled_by))
            if question.field.scale_for(self.fuel)
            for each in [self._measured(question.field, mention)]
            if each.measure.fit >= Fit.UNCLEAR
        ]

    def _measured(self, field: Field, mention: Mention) -> Candidate:
        return Candidate(field, measure(field, mention.quantity, self.fuel, loose=True))

    def _split_pair(self, mention: Mention) -> list[Mention]:
        """Where a flow compares two values, "50 to 65%" is both of them and not a guess."""
        quantity = mention.quantity
        pair = self._pair_for(mention) if quantity.end is not None else None
        if pair is None or quantity.end is None:
            return [mention]
        return [
            Mention(replace(quantity, value=value, end=None, unsure=False), frozenset([key]))
            for key, value in zip(pair, (quantity.value, quantity.end), strict=True)
        ]

    def _pair_for(self, mention: Mention) -> tuple[str, str] | None:
        """The two fields, if any, that both take this mention's unit and labels."""
        keys = {field.key for field in self.context.flow.fields_taking(mention.quantity.unit)}
        for pair in self.context.flow.pairs:
            asked = self.asked is not None and self.asked.key == pair[0]
            named = mention.labels is None or pair[0] in mention.labels
            if set(pair) <= keys and named and (asked or not mention.is_bare):
                return pair
        return None
