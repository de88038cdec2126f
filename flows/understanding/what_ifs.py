"""Texts that suppose a change, or tell of one: "what if diesel goes to 4", "water fell 20 ft"."""

from collections.abc import Mapping

from flows.advice.matching import FLOW_PREFIX
from flows.calculators import FLOWS
from flows.fields.head import WELL_DEPTH
from flows.fields.money import RATING, TERM_KEYS
from flows.moves import Correct, Heard, Move, Remark, Tell, Unclear, WhatIf
from flows.record.facts import SEASON, SEASON_KEYS
from flows.record.runs import question_about
from flows.state import Answer, Doubt, Option
from flows.text import _
from flows.understanding import questions, quotes, starts
from flows.understanding.changes import FACTORS, FIELDS, Changes, read_changes
from flows.understanding.scanning import Scan, says, scan
from flows.understanding.situation import Situation

# What the matcher may call a what-if that does not say "what if".
_ALSO_SUPPOSE = frozenset(
    {"what_if", "lower_pressure", "scheduling", "water_table", "waste", "terms"}
    | {"going_electric", "nozzles", "end_gun", "repair_budget", "payback", "ways_to_save"}
    | {FLOW_PREFIX + name for name in ("save", "cost", "check", "fuels", "switch", "repair")}
)
_ONLY_EVER_FACTS = frozenset({"bill", "fuel_used", "fixed_charges", "flow_gpm"})
_CANNOT = _(
    "I can try another price, inches, acres, pressure, water level, rating or fuel. Like this: "
    "what if I drop to 25 psi."
)


def find(text: str, at: Situation) -> list[Move]:
    text = _from_its_what_if(text, at)
    found = scan(text, "changes", at.language)
    is_plain = found.has("what if")
    is_hinted = (found.has("supposing", "wondering") or "?" in text) and not found.has("mistaken")
    if not (is_plain or (at.has_result and is_hinted)):
        return []
    if found.foreign and at.is_elsewhere(text):
        return []
    if not (is_plain or found.has("supposing")) and _asks_apart_from_its_numbers(text, at):
        return []
    if not is_plain and _asks_for_something_else(found, at):
        return []
    own = at.read_as(text, at.flow, at.asked, at.values, addressed=True)
    answers_it = at.asked and not at.asked.keys.isdisjoint(at.read(text).answers)
    if answers_it and not says(found.items[:2], "what if"):
        return []  # "15 inches I suppose"
    is_of_the_pump = found.has(*FIELDS, "more", "less") or any(w.sense.choices for w in found.words)
    if own.keys and own.keys <= TERM_KEYS and at.has_result and not is_of_the_pump:
        # The terms of a loan are no fact about the pump, so trying others is changing them.
        now = at.record.figures()
        is_new = any(now.get(key) != answer.value for key, answer in own.answers.items())
        verdict, names = (
            at.match(text) if not (is_plain or own.is_terse or at.flow.follows) else ("none", ())
        )
        if verdict == "sure" and names[0] not in ("terms", "what_if", FLOW_PREFIX + "repair"):
            return []  # "over ten years, what does the waste add up to"
        return [Tell(own)] if is_new and found.foreign <= own.subject else []
    if tried := _tried_in_flow(found, own, at):
        return [tried]
    if at.record.basis is None:
        is_early = bool(is_plain and at.run and at.run.answers and found.numbers)
        reason = _("I can work that out once I have this season's numbers.")
        is_early = is_early and not _asks_for_something_else(found, at)
        return [Remark(reason)] if is_early and not (at.has_result and own.keys) else []
    if WELL_DEPTH.key in own.topics and not found.has("lift_ft"):
        return []  # setting the bowls deeper changes no lift
    changes = _against_the_season(found, at)
    if found.foreign > (1 + 2 * changes.cues if is_plain else changes.cues):
        return []
    if changes.starts_elsewhere and not changes.values.keys() & {"rating_pct", "lift_ft"}:
        return [starts.start(FLOWS["save"], text, at)]
    if not is_plain and _is_only_asked_about(changes, found, at):
        return []
    if (
        changes.problems
        and at.match(text).verdict == "sure"
        and at.match(text).names != ("what_if",)
    ):
        return []
    is_of_the_check = at.flow.rates_pump and at.has_result and not (own.doubts or own.problems)
    doubts_a_fact = found.has("in truth") or (
        changes.problems and says(found.items[:1], "what if") and own.keys <= _ONLY_EVER_FACTS
    )
    if doubts_a_fact and is_of_the_check and len(own.answers) >= len(found.numbers) > 0:
        # "What if the lift is really 260" rates the same fuel again.
        return [WhatIf(own.answers, in_flow=True)]
    if changes.problems or not (changes.values or changes.rivals):
        cannot = is_plain and found.numbers and not found.foreign
        return [Remark([*changes.problems, _CANNOT][0])] if cannot or changes.values else []
    if changes.rivals:
        options = (
            Option(label, changes.values | {key: answer}, action="what_if")
            for key, answer, label in changes.rivals
        )
        return [Unclear(Doubt(_("Which do you mean?"), tuple(options)))]
    if "fuel" in changes.values and "price" not in changes.values:
        return [starts.switch_to(changes.values["fuel"], at)]
    return [WhatIf(changes.values)]


def with_a_quote(text: str, at: Situation) -> list[Move]:
    """ "What if power is 11 cents and the repair is 7500", either way round."""
    found = scan(text, "changes", at.language) if at.has_result and at.record.basis else None
    if found is None or len(found.numbers) != 2:
        return []
    low, high = found.numbers[0].end, found.numbers[1].start
    joints = (w for w in found.words if low <= w.start < high and says([w], "conjunction", "break"))
    if (joint := next(joints, None)) is None:
        return []
    halves = text[: joint.start], text[joint.end :]
    for supposing, quoting in (halves, halves[::-1]):
        changes = _against_the_season(scan(supposing, "changes", at.language), at)
        is_of_the_season = changes.values.keys() in ({"price"}, {"lift_ft"})
        is_supposed = found.has("what if", "supposing") or joint.is_a("given")
        if (
            is_of_the_season
            and changes.cues
            and is_supposed
            and (quote := quotes.find(quoting.strip(), at))
        ):
            return [WhatIf(changes.values), *quote]
    return []


def never_a_correction(text: str, moves: list[Move], at: Situation) -> list[Move]:
    """Whatever else is made of "what if", it changes no fact."""
    told = {key for move in moves if isinstance(move, Tell | Correct) for key in move.heard.answers}
    if not (at.has_result and told & SEASON_KEYS):
        return moves
    return [Remark(_CANNOT)] if scan(text, "changes", at.language).has("opens a what if") else moves


def on_top_of_the_last(text: str, moves: list[Move], at: Situation) -> list[Move]:
    """ "And 30 psi too" keeps the changes of the what-if before it."""
    first, last = moves[0], at.state.supposed
    if not last and at.flow.follows and (top := at.record.figures().get("attainable_pct")):
        last = {RATING.key: Answer(top, RATING.key)}  # the repair that was just judged
    if not (last and isinstance(first, WhatIf)) or first.in_flow:
        return moves
    is_more = scan(text, "changes", at.language).has("as well")
    return [WhatIf(last | first.changes), *moves[1:]] if is_more else moves


def _against_the_season(found: Scan, at: Situation) -> Changes:
    basis = at.record.basis
    assert basis
    told = basis.answers.get("price")
    per = told.unit.partition("/")[2] if told else ""
    now = at.record.figures()
    if now.get("pass_depth_in") and "depth_in" in now:
        now["passes"] = now["depth_in"] / now["pass_depth_in"]
    return read_changes(found, now, basis.fuel, per)


def _from_its_what_if(text: str, at: Situation) -> str:
    """Without a lead-in that tells nothing new: "bill was 36k but what if I put on 11"."""
    found = scan(text, "changes", at.language)
    start = next((word.start for word in found.words if word.is_a("opens a what if")), 0)
    held = at.record.figures().values() if start else ()
    is_news = any(n.quantity.value not in held for n in found.numbers if n.start < start)
    return text if is_news else text[start:]


def _asks_apart_from_its_numbers(text: str, at: Situation) -> bool:
    """As "That engine has 2000 hours. Where is the standard from?" does."""
    told, question = questions.split(text, at)
    if not (told and question) or any(map(str.isdigit, question)):
        return False
    asks = scan(question, "changes", at.language)
    verdict, names = at.match(question)
    return (
        not asks.has("wondering")
        or len(asks.words) < 3
        or (verdict == "sure" and names[0] not in _ALSO_SUPPOSE)
    )


def _is_only_asked_about(changes: Changes, found: Scan, at: Situation) -> bool:
    """ "Is 40 psi too high?" and "how long to put on an inch?" suppose nothing."""
    now = at.record.expanded
    if changes.rivals and not (found.has("supposing") or changes.is_movement):
        return True
    is_placed = changes.cues or (found.has("supposing") and not (changes.rivals or changes.is_far))
    if not (is_placed and (changes.rivals or changes.values.keys() - {"fuel"})):
        return True
    if not changes.rivals and all(
        k in now and now[k].value == v.value for k, v in changes.values.items()
    ):
        return True
    shown = round(at.record.figures().get(RATING.key, 0))
    if [each.value for each in changes.values.values()] == [shown] and not found.has("supposing"):
        return True
    if found.has("judging") and not (changes.is_movement or found.has("more", "less")):
        return True
    return changes.is_far and not found.has("supposing") and at.match(found.text).verdict == "sure"


def _asks_for_something_else(found: Scan, at: Situation) -> bool:
    """As "would solar work on a 300 ft well" does, though it supposes and has a lift."""
    if not (found.numbers or found.has(*FACTORS, "to standard", "a third", "a quarter")):
        return True
    if says(found.items[:1], "supposing") and not found.foreign:
        return False
    verdict, names = at.match(found.text)
    return verdict == "sure" and names[0] not in _ALSO_SUPPOSE


def correction_or_what_if(changes: Mapping[str, Answer], fuel: str) -> Unclear:
    shown = [SEASON.fields[k].show(v.value, fuel, v.fuel_unit) for k, v in changes.items()]
    options = (
        Option(_("correct this season"), dict(changes), action="correct"),
        Option(_("only a what-if"), dict(changes), action="what_if"),
        Option(_("neither")),
    )
    return Unclear(Doubt(_("{answers}: what should I do with that?", answers=shown), options))


def told_as_movement(text: str, at: Situation) -> Move | None:
    """ "Diesel went up to 4" may mend this season's price, or be about the next."""
    found = scan(text, "changes", at.language)
    if not found.has("up", "down", "deeper", "more", "less") or found.foreign:
        return None
    own, basis = at.read(text), at.record.basis
    if basis is None or "static_ft" in {*own.answers, *at.values.answers}:
        return None  # with a static level, "drops 20" is the drawdown
    changes = _against_the_season(found, at)
    is_fact = bool(changes.values) and changes.values.keys() <= SEASON.fields.keys() - {"fuel"}
    if changes.rivals or changes.problems or not (changes.is_movement and changes.cues):
        return None
    if not is_fact:
        return (
            WhatIf(changes.values)
            if RATING.key in changes.values and "fuel" not in changes.values
            else None
        )
    if found.has("mistaken") and all(
        own.answers.get(k) and own.answers[k].value == v.value for k, v in changes.values.items()
    ):
        return None
    return correction_or_what_if(changes.values, basis.fuel)


def _tried_in_flow(found: Scan, own: Heard, at: Situation) -> WhatIf | None:
    """After PIPE, "what if 12 inch" is about the pipe; after REPAIR, "what if 8000" the quote."""
    if not at.has_result or at.flow.rates_pump:
        return None
    if at.record.basis is None and (changed := _changed_in_flow(found, at)):
        return WhatIf(changed, True)
    if not own.keys and not (found.has(*FIELDS) or any(w.sense.choices for w in found.words)):
        first = question_about(at.flow, at.flow.questions[0].key)
        own = at.read_as(found.text, at.flow, first, at.values, addressed=True)
    is_its_own = not own.answers.keys() & SEASON.fields.keys() or at.record.basis is None
    is_clear = own.answers and not (own.doubts or own.problems)
    moves = found.has("up", "down", "deeper", "more", "less", "by")
    is_scenario = at.record.basis and any(
        key.startswith(("price", "new_", "rat")) for key in own.answers
    )
    return (
        WhatIf(own.answers, True)
        if is_clear and is_its_own and not (moves or is_scenario)
        else None
    )


def _changed_in_flow(found: Scan, at: Situation) -> dict[str, Answer]:
    """With no season on record, "diesel goes to 4" is said of the calculator's own numbers."""
    fields = at.flow.fields
    own_keys = {key: f"new_{key}" if f"new_{key}" in fields else key for key in FIELDS}
    now = {key: at.values[own] for key, own in own_keys.items() if at.values.has(own)}
    changes = read_changes(found, now, at.values.fuel)
    is_clear = changes.cues and not (changes.rivals or changes.problems)
    if not is_clear or not changes.values.keys() <= now.keys():
        return {}
    return {own_keys[key]: answer for key, answer in changes.values.items()}
