"""What a farmer says of his plant: where the gauge is, other wells, other loads, the gas."""

from bisect import bisect
from dataclasses import dataclass
from itertools import pairwise

from flows.definition import Field, Flow, Question, Values
from flows.fields import head, plant, water
from flows.state import Answer, Doubt, Option, Quantity
from flows.text import _, quoted
from flows.understanding.quantities.lexicon import Word
from flows.understanding.quantities.measuring import Fit, measure
from flows.understanding.quantities.numbers import Item, Number
from flows.understanding.quantities.tokens import MARK
from flows.understanding.scanning import Scan, Told, says, scan
from flows.understanding.situation import Situation

_LONGEST_RISE_FT = 300  # more feet than this "uphill" are a distance
_NEAR_FT = 30  # a gauge this close is at the pump
_SLOPES = ("uphill", "downhill", "higher", "lower")
_MOST_FOREIGN = 4
_WELLS_OWN = ("acres", "lift_ft", "pressure_psi", "depth_in")


def find(told: Told, at: Situation, flow: Flow, values: Values, asked: Question | None) -> None:
    """Adds to `told` whatever the rest of its text says of the plant."""
    text, had = told.rest, len(told.answers)
    if plant.GAUGE.key not in flow.fields or not any(map(str.isalpha, text)):
        return
    found = scan(text, "plant", at.language)
    cues = sum(_is_only_a_cue(word) or word.is_a("wells") for word in found.words)
    if (
        found.foreign
        > min(_MOST_FOREIGN, cues) + sum(bool(found.unit_of(n)) for n in found.numbers) // 2
    ):
        return
    reader = _Reader(found, told, values, asked.key if asked else "", at.has_result)
    reader.wells(at, flow)
    reader.loads()
    reader.gauge()
    for number in reader.free("btu", "btu/cuft"):
        reader.take(plant.GAS_HEAT, number)
    if len(told.answers) > had or told.doubts or told.problems:
        told.cut += [(word.start, word.end) for word in found.words if _is_only_a_cue(word)]
        told.blank_out()


def _is_only_a_cue(word: Word) -> bool:
    """Words such as "pressure" are also the labels of the numbers that are left."""
    return word.is_a("plant") and not says([word], "gauge", "lift", "well", "no", "plain")


def _names_pipe(item: Item) -> bool:
    return isinstance(item, Word) and (item.is_a("pipe") or item.sense.unit == "pipe_in")


@dataclass
class _Reader:
    found: Scan
    told: Told
    values: Values
    asked: str
    has_result: bool

    def free(self, *units: str) -> list[Number]:
        """The numbers in these units that nothing has taken."""
        return [
            number
            for number in self.found.numbers
            if self.found.unit_of(number) in units
            if not any(start <= number.start < end for start, end in self.told.cut)
        ]

    def take(self, into: Field, number: Number, quantity: Quantity | None = None) -> None:
        quantity = quantity or self.found.quantity(number)
        self.told.cut.append((number.start, self.found.end_of(number)))
        measured = measure(into, quantity, "", loose=True)
        if quantity.flaw or not measured.readings:
            text = _('"{words}" is not possible for the {name}.', name=into.name)
            self.told.problems.append(text.fill(words=quoted(quantity.words)))
        elif measured.fit == Fit.USUAL:
            self.told.answers[into.key] = measured.readings[0][0]
        else:
            answer, shown = measured.readings[0]
            options = (Option(_("Yes"), {into.key: answer}),)
            prompt = _("Do you mean {value}?", value=shown)
            self.told.doubts.append(Doubt(prompt, options, into.key, yes_no=True))

    def choose(self, into: Field, value: str) -> None:
        self.told.answers[into.key] = Answer(value, " ".join(self.found.text.split())[:80])

    def wells(self, at: Situation, flow: Flow) -> None:
        found = self.found
        counts = [
            number
            for number in self.free("plants")
            if number.quantity.value > 1
            if says(found.after(number)[:1], "wells") or found.has("same bill")  # not "two pivots"
        ]
        shares_a_bill = found.has("same bill") and found.has("wells", "other well", "both wells")
        if shares_a_bill and counts:
            self.take(plant.WELLS, counts[0])
        elif shares_a_bill and "wells" not in self.values and found.has("other well", "both wells"):
            self.told.answers[plant.WELLS.key] = Answer(2, "2")
        is_several = bool(counts) or found.has("both wells", "one system")
        is_several |= self.values.has_any("wells", plant.FEED_FLOWS[0].key)
        if not self._each_well(at, flow, shares_a_bill or "wells" in self.values) and is_several:
            self._feeds(counts)
        elif self.asked == water.FLOW.key and not self.told.is_any and not found.foreign:
            self._ask_if_feeds()
        if found.has("one system") and counts and not self.told.is_any:
            self.take(plant.WELLS, counts[0])
        if plant.WELLS.key in self.told.answers and plant.FEED_FLOWS[0].key in self.told.answers:
            self.choose(plant.WELLS_TOLD, "all")

    def _each_well(self, at: Situation, flow: Flow, shares_a_bill: bool) -> bool:
        """As in "well 2: 120 acres 200 ft". With flows and no acres, they feed one system."""
        marks = self._well_marks()
        ends = [start for _well, start, _end in marks[1:]] + [len(self.found.text)]
        parts = {
            well: (start, stop, at.read_as(self.found.text[end:stop], flow, addressed=True))
            for (well, start, end), stop in zip(marks, ends[: len(marks)], strict=True)
        }
        feed = len(parts) > 1 and all("flow_gpm" in r.answers for _a, _b, r in parts.values())
        feed &= sum("acres" in reading.answers for _a, _b, reading in parts.values()) <= 1
        taken = False
        for well, (start, stop, reading) in parts.items():
            keys = ("flow_gpm", "lift_ft") if feed else _WELLS_OWN * (shares_a_bill and well > 1)
            own = {f"{'feed' if feed else 'well'}{well}_{key}": key for key in keys}
            own = {new: key for new, key in own.items() if key in reading.answers}
            for new, key in own.items() if own.keys() <= flow.fields.keys() else ():
                answer, taken = reading.answers[key], True
                self.told.answers[new] = answer
                first = self.found.text.find(answer.words, start, stop)
                self.told.cut.append((first, first + len(answer.words)))
        if taken:
            self.told.cut += [(start, end) for _well, start, end in marks]
            if not feed:
                self.choose(plant.WELLS_TOLD, "each")
                if max(parts) > self.values.get("wells", 0) and "wells" not in self.told.answers:
                    self.told.answers["wells"] = Answer(max(parts), str(max(parts)))
        return taken

    def _well_marks(self) -> list[tuple[int, int, int]]:
        """Which well each part of the text is about, and where the words that say so stand."""
        marks: list[tuple[int, int, int]] = []
        unused = next(
            (
                n
                for n in range(2, plant.MOST_WELLS)
                if not any(f"well{n}_{k}" in self.values for k in _WELLS_OWN)
            ),
            plant.MOST_WELLS,
        )
        for item, following in pairwise([*self.found.items, None]):
            if not isinstance(item, Word):
                continue
            ordinal = next((n for n in range(1, 5) if item.is_a(f"well {n}")), None)
            if ordinal or item.is_a("other well"):
                well = ordinal or max([unused, *(each[0] + 1 for each in marks)])
                marks.append((well, item.start, item.end))
            elif item.is_a("well") and isinstance(following, Number):
                is_a_name = following.written.isdigit() and not self.found.unit_of(following)
                if is_a_name and 0 < following.quantity.value <= plant.MOST_WELLS:
                    marks.append((int(following.quantity.value), item.start, following.end))
        return [mark for mark in marks if mark[0] <= plant.MOST_WELLS]

    def _feeds(self, counts: list[Number]) -> None:
        """As in "300 and 250 gpm from two wells"."""
        lists = ((water.FLOW, plant.FEED_FLOWS, "gal/min"), (head.LIFT, plant.FEED_LIFTS, "ft"))
        for like, fields, unit in lists:
            listed = self._listed(unit, bare=self.asked == like.key)
            if 1 < len(listed) <= len(fields):
                for into, number in zip(fields, listed, strict=False):
                    quantity = self.found.quantity(number)
                    quantity.unit = unit
                    self.take(into, number, quantity)
                self.told.cut += [(each.start, self.found.end_of(each)) for each in counts]

    def _ask_if_feeds(self) -> None:
        """A bare "300 and 250" at the flow may be two wells."""
        if len(self._listed("gal/min", bare=True)) < len(self.found.numbers):
            return
        self._feeds([])
        flows = {
            f.key: self.told.answers.pop(f.key)
            for f in plant.FEED_FLOWS
            if f.key in self.told.answers
        }
        if flows:
            total = water.FLOW.show(sum(float(each.value) for each in flows.values()))
            prompt = _(
                "Are those {count} wells on one system, {total} in all?", count=str(len(flows))
            )
            options = (Option(_("Yes"), flows),)
            self.told.doubts.append(
                Doubt(prompt.fill(total=total), options, water.FLOW.key, yes_no=True)
            )

    def _listed(self, unit: str, bare: bool) -> list[Number]:
        """Numbers of one kind with only "and" or a comma between; the last may carry the unit."""
        named, plain = self.free(unit), self.free("")
        if bare and not named:
            named = [number for number in plain if number.quantity.value >= 5][-1:]
        listed: list[Number] = []
        for number in reversed(self.found.numbers):
            if number in named:
                listed.insert(0, number)
            elif listed and number in plain:
                between = self.found.items[
                    self.found.place(number) + 1 : self.found.place(listed[0])
                ]
                if len(between) == 1 and (
                    says(between, "and", "plus") or between[0].end - between[0].start == 1
                ):
                    listed.insert(0, number)
        return listed if unit != "ft" or self.found.has("lift") or bare else []

    def loads(self) -> None:
        on_the_bill = self.found.has("same bill")
        # After the result, a bare "booster" answers our question about what else there is.
        is_offered = on_the_bill or (self.has_result and not self.found.foreign)
        for clause in self.found.clauses():
            absent = says(clause, "no")
            if says(clause, "end gun"):
                self._second_motor(
                    plant.END_GUN, clause, absent, is_offered or says(clause, "booster")
                )
            elif says(clause, "past the booster"):
                self.choose(plant.BOOSTER, plant.IN_PRESSURE)
            elif says(clause, "booster"):
                self._second_motor(plant.BOOSTER, clause, absent, self.found.foreign <= 1)
            is_drive = says(clause, "pivot drive") and (on_the_bill or not self.found.foreign)
            if is_drive or (on_the_bill and says(clause, "pivot") and not self.found.has("wells")):
                self.choose(plant.PIVOT_DRIVE, plant.ABSENT if absent else plant.COUNTED)
                # A generator's nameplate is far above what it is drawn on for.
                self.told.cut += [
                    (n.start, self.found.end_of(n))
                    for n in self.free("kw")
                    if n in clause and says(clause, "generator")
                ]
            is_sized = any(isinstance(item, Number) for item in clause)
            is_sized |= bool(self.found.numbers) and self.asked != "bill"
            if on_the_bill and says(clause, "other load") and not is_sized:
                self.choose(plant.OTHER_LOAD, plant.ABSENT if absent else plant.UNSIZED)
        was_told = plant.OTHER_LOAD.key in {*self.values.known, *self.told.answers}
        if was_told and self.found.has("nothing else"):
            self.choose(plant.OTHER_LOAD, plant.ABSENT)

    def _second_motor(self, load: Field, clause: list[Item], absent: bool, is_meant: bool) -> None:
        cue = next(item for item in clause if says([item], "booster", "end gun"))

        def near(*units: str) -> list[Number]:
            found = [n for n in self.free(*units) if n in clause]
            return [
                n for n in found if cue in self.found.before(n) or cue in self.found.after(n)[:3]
            ]

        sized = near("hp", "kw")
        adds = near("psi", "") if load is plant.BOOSTER and says(clause, "adds", "to") else []
        adds = adds or (
            near("psi")[:1] if load is plant.BOOSTER and not says(clause, "gauge") else []
        )
        if load is plant.END_GUN and says(clause, "booster", "adds"):
            # That pressure is for the gun's own small flow, and is not the pump's.
            self.told.cut += [(n.start, self.found.end_of(n)) for n in near("psi")]
        if sized:
            self.take(plant.BOOSTER_HP if load is plant.BOOSTER else plant.END_GUN_HP, sized[0])
        if adds:
            self._boost(adds[-1])
        was = self.values.chosen.get(load.key)
        if absent and not (sized or adds):
            if was or self.has_result or f"{load.key}_hp" in self.values:
                self.choose(load, plant.ABSENT)
        elif was == plant.IN_PRESSURE:
            if adds and len(self.found.numbers) > 1:  # the well's own pressure came too
                self.choose(load, plant.UNSIZED)
        elif was == plant.ABSENT or (is_meant and not (sized or adds)):
            self.choose(load, plant.UNSIZED)

    def _boost(self, number: Number) -> None:
        quantity = self.found.quantity(number)
        if quantity.end is not None and says(self.found.before(number), "from"):
            quantity.value, quantity.end, quantity.unsure = (
                quantity.end - quantity.value,
                None,
                False,
            )
        elif says(self.found.before(number)[-1:], "to"):
            lower = [n.quantity.value for n in self.free("psi", "") if n.end <= number.start]
            quantity.value -= lower[-1] if lower else self.values.get("pressure_psi", 0)
            quantity.unsure = True
            if lower:
                self.take(head.PRESSURE, self.free("psi", "")[len(lower) - 1])
        self.take(plant.BOOSTER_PSI, number, quantity)

    def gauge(self) -> None:
        found = self.found
        is_of_pressure = (
            found.has("gauge") or bool(self.free("psi")) or self.asked == "pressure_psi"
        )
        if found.has("at the pump") and not found.has("distance", "uphill", "downhill", "pipe"):
            if is_of_pressure and self.values.has_any("gauge", "pipeline_ft", "rise_ft"):
                self.choose(plant.GAUGE, "pump")
            return
        feet = [number.quantity.value for number in self.free("ft")]
        is_level = not found.has("pipe", *_SLOPES)
        if (
            found.has("gauge")
            and found.has("distance")
            and is_level
            and len(feet) > 0
            and max(feet) < _NEAR_FT
        ):
            self.told.cut += [(n.start, found.end_of(n)) for n in self.free("ft")]
            self.choose(plant.GAUGE, "pump")
            return
        is_away = self._is_away_said_of_pressure() and len(self.free("psi", "")) <= 1 + 9 * bool(
            self.free("psi")
        )
        is_away |= found.has("gauge") and found.has("distance", "uphill", "downhill")
        if is_away and not found.has("at the pump"):
            self.choose(plant.GAUGE, "away")
        is_known = is_away or self.values.has_any("gauge", "slope", "pipeline_ft")
        is_placed = found.has("away", "distance", "pivot") and found.foreign <= 1
        is_unprompted = not (found.foreign or found.has("water"))  # "the water is 40 ft lower"
        if not (is_known or is_placed or (self.has_result and is_unprompted)):
            return
        self._lengths(is_known)
        slope = next((each for each in ("uphill", "downhill") if found.has(each)), None)
        if slope and "rise_ft" not in self.told.keys and (is_known or is_placed):
            self.choose(plant.SLOPE, slope)
        if "pipeline_ft" in self.told.keys or "pipeline_ft" in self.values:
            for number in self.free("in", "mm", "pipe_in"):
                is_said = found.unit_of(number) == "pipe_in" or says(
                    found.after(number)[:3], "pipe"
                )
                if is_said or ("pipeline_ft" in self.told.keys and len(found.numbers) == 2):
                    self.take(plant.PIPELINE_SIZE, number)
            for choice in plant.PIPELINE_MATERIAL.choices:
                if found.has(str(choice.value)):
                    self.choose(plant.PIPELINE_MATERIAL, str(choice.value))

    def _is_away_said_of_pressure(self) -> bool:
        """In the same sentence, so that "at the field day" moves no gauge."""
        found = self.found
        stops = [word.start for word in found.words if word.text in ".!?" and word.kind == MARK]
        pressures: list[Item] = [
            *self.free("psi"),
            *(word for word in found.words if word.is_a("gauge")),
        ]
        sentences = {bisect(stops, item.start) for item in pressures}
        away = {bisect(stops, word.start) for word in found.words if word.is_a("away")}
        is_a_remark = self.asked == "pressure_psi" or (pressures and not found.foreign)
        return bool(away and is_a_remark) or not away.isdisjoint(sentences)

    def _lengths(self, is_known: bool) -> None:
        found = self.found
        for number in self.free("ft", "m", "yd", "mile", "pipe_ft", ""):
            unit, quantity = found.unit_of(number), found.quantity(number)
            before, after = found.before(number)[-3:], found.after(number)[:4]
            slopes = says([*before[-2:], *after[:3]], *_SLOPES)
            following = found.items[found.place(number) + 1 :][:6]
            is_of_pipe = says(following[1:2], "of") and any(map(_names_pipe, following))
            is_along = is_of_pipe or says([*before, *after], "distance", "pipe")
            is_of_a_size = unit == "mile" or (says(following[1:2], "of") and bool(self.free("in")))
            is_long = unit in ("mile", "pipe_ft") or quantity.value >= _LONGEST_RISE_FT
            if says([*before[-2:], *after[:2]], "lift"):
                continue
            if slopes and not is_long and (unit or says(before, *_SLOPES)):
                if says([*before, *after], "downhill", "lower"):
                    quantity.value, quantity.about = -quantity.value, False
                self.take(plant.RISE, number, quantity)
            elif unit and (is_along or (is_long and slopes) or (is_known and is_of_a_size)):
                self.take(plant.PIPELINE, number)
