"""Texts that answer: the open question, a "did you mean", or by mending an earlier answer."""

from flows.calculators import FLOWS, FRONT_DOOR
from flows.moves import Aside, Choose, Correct, Heard, Move, Tell, Unclear
from flows.record import facts, scenarios
from flows.record.answers import describe
from flows.record.runs import open_doubt, question_about
from flows.record.seasons import DAY
from flows.state import Answer, Doubt, Option, Run
from flows.text import _
from flows.understanding import questions, references, starts, volunteered
from flows.understanding.phrasebook import phrasebook, words_in
from flows.understanding.quantities.findings import Reading
from flows.understanding.quantities.reader import WHOLE_TEXT
from flows.understanding.scanning import scan
from flows.understanding.situation import Situation
from flows.understanding.what_ifs import correction_or_what_if, told_as_movement

_STALE_RESULT = 30 * DAY  # after this, a number starts a check and does not correct the old one
_RATINGS = (facts.SEASON.name, facts.SPOT_TEST.name)
_NEAR = 2  # a slip of the thumb leaves a number within this factor of the right one


def option_chosen(text: str, at: Situation) -> list[Move]:
    """By its number, or by words that only its label has: "therm"."""
    doubt = open_doubt(at.state)
    if doubt is None or doubt.yes_no or "$" in text:
        return []
    book = phrasebook("options", at.language)
    words = [word for word in words_in(text) if book.meanings((word,)) != {"padding"}]
    if len(words) == 1:
        names = {words[0], *book.meanings((words[0],))}
        if picked := [n for n in range(len(doubt.options)) if str(n + 1) in names]:
            return [Choose(picked[0])]
    labels = [set(words_in(option.label.render(at.language))) for option in doubt.options]
    named = [n for n, label in enumerate(labels) if set(words) <= label]
    is_vague = len(words) == 1 and len(at.read(words[0]).doubts) == 1 and words[0].isalpha()
    return [Choose(named[0])] if words and len(named) == 1 and not is_vague else []


def find(text: str, at: Situation) -> Move:
    run = at.run
    if run is None:
        return starts.afresh(text, at)
    if more := _volunteered(text, at):
        return more
    reading = at.read(text)
    if again := references.find(text, at):
        return again
    if earlier := _for_the_check(text, reading, at):
        return earlier
    if reading.is_correction and reading.is_bare and (mended := _mended(text, reading, run, at)):
        return mended
    if _is_a_new_pump(text, reading, at):
        same_flow = len(reading.keys & at.values.known) >= WHOLE_TEXT and at.has_result
        return starts.start(at.flow if same_flow else FLOWS[FRONT_DOOR], text, at, named=False)
    is_rating = at.has_result and (at.flow.rates_pump or at.flow.follows)
    if is_rating and (moved := told_as_movement(text, at)):
        return moved
    if (
        (parent := at.state.parent)
        and at.flow.follows
        and not reading.keys
        and parent.flow not in _RATINGS
    ):
        theirs = at.read_for(text, parent)  # "20 psi" after SAVE and a quote is SAVE's again
        if theirs.keys - facts.SEASON_KEYS:
            return Correct(theirs, of_parent=True)
    of_parent = False
    if (reading.problems or not reading.keys) and (check := _check_behind(at)):
        theirs = at.read_for(text, check)
        if len(theirs.keys) + bool(theirs.season) > len(reading.keys) and not theirs.is_bare:
            reading, of_parent = theirs, True
    if not reading.keys and not (reading.season and (at.flow.rates_pump or of_parent)):
        return Aside(reading.problems, bool(reading.set_aside))
    if at.flow.rates_pump and not (of_parent or reading.is_bare):
        references.mark_moved(text, reading, at)
    if at.has_result and not reading.withdrawn and (either := _either(reading, at)):
        return either
    return Correct(reading, of_parent) if reading.is_correction or of_parent else Tell(reading)


def about_the_gauge(text: str, at: Situation) -> list[Move]:
    """Once we have asked about the pipe to a far gauge, "pipe is 1320 ft" does not open PIPE."""
    if at.values.chosen.get("gauge") != "away" or text.split()[0].isupper():
        return []
    move = _volunteered(told, at) if (told := questions.split(text, at)[0]) else None
    is_it = isinstance(move, Tell) and not move.heard.keys.isdisjoint(("pipeline_ft", "rise_ft"))
    return [move] if move and is_it else []


def _for_the_check(text: str, ours: Reading, at: Situation) -> Move | None:
    """After REPAIR, the words of "the fuel bill was 15,000" name a number only to the check."""
    check = _check_behind(at) if at.has_result and ours.is_bare else None
    if check is None or (theirs := at.read_for(text, check)).is_bare:
        return None
    is_named = theirs.answers.keys() & facts.SEASON_KEYS - {"fuel", *ours.keys}
    return Correct(theirs, of_parent=True) if is_named else None


def _check_behind(at: Situation) -> Run | None:
    """After REPAIR, "lift 180" is about the check that it followed."""
    parent = at.state.parent
    if at.flow.follows and parent and (parent.flow in _RATINGS or not at.record.season):
        return parent
    if at.has_result and not at.flow.rates_pump and at.record.season:
        return Run(FRONT_DOOR, at.record.season.answers)
    return None


def _volunteered(text: str, at: Situation) -> Move | None:
    is_its_own = "gauge" in at.flow.fields
    run = at.run if is_its_own else _check_behind(at)
    if run is None or (at.is_elsewhere(text) and not _is_of_the_bill(text, at)):
        return None
    flow = FLOWS[run.flow]
    values, asked = flow.values(run.answers), at.asked if is_its_own else None
    told = volunteered.find(text, at, flow, values, asked, run.ledger)
    if not told.is_any:
        return None
    reading = at.read_as(told.rest, flow, None if told.billed else asked, values, addressed=True)
    if at.has_result and len(reading.keys & values.known) >= WHOLE_TEXT:
        return starts.afresh(text, at)
    told.add_to(reading)
    return Tell(reading) if is_its_own else Correct(reading, of_parent=True)


def _is_of_the_bill(text: str, at: Situation) -> bool:
    """The house and the tractors are our subject when they share the pump's tank or meter."""
    found = scan(text, "plant", at.language)
    return found.has("same bill") and found.has("other load") and found.foreign <= 1


def _is_a_new_pump(text: str, reading: Reading, at: Situation) -> bool:
    """Several numbers about a pump are a new pump, never a blend with the last one."""
    if at.has_result and reading.keys and at.now - at.state.seen_at > _STALE_RESULT:
        return True
    if reading.keys and not reading.problems and len(reading.keys) < WHOLE_TEXT:
        return False
    if at.flow.name != FRONT_DOOR and len(text) > 12:
        as_check = at.read_as(text, FLOWS[FRONT_DOOR])
        is_whole = as_check.keys & {"bill", "fuel_used"} and "acres" in as_check.keys
        if is_whole and len(as_check.keys) > max(len(reading.answers), WHOLE_TEXT):
            return True
    repeated = reading.keys & at.values.known
    is_new = len(repeated) >= WHOLE_TEXT and not repeated.isdisjoint(facts.PUMP_KEYS[:4])
    return at.has_result and is_new and not reading.is_correction


def _either(reading: Reading, at: Situation) -> Move | None:
    """After a rating, only a plain statement or a word of correction replaces a fact unasked."""
    if reading.is_terse or reading.is_correction or at.record.basis is None:
        return None
    known, told = at.record.expanded, dict(reading.answers)
    for doubt in reading.doubts:
        if doubt.yes_no and not doubt.unusual:
            told |= doubt.options[0].sets
    changes = {k: v for k, v in told.items() if k in known and known[k].value != v.value}
    if not changes.keys() & facts.SEASON_KEYS or not (at.flow.rates_pump or at.flow.follows):
        return None
    if changes.keys() <= set(scenarios.CHANGEABLE) - {"fuel"}:
        return correction_or_what_if(changes, at.record.basis.fuel)
    shown = [describe(facts.SEASON, key, told[key], at.values.fuel) for key in changes]
    prompt = _("Change this season to {answers}?", answers=shown)
    return Unclear(Doubt(prompt, (Option(_("Yes"), told, action="correct"),), yes_no=True))


def _mended(text: str, reading: Reading, run: Run, at: Situation) -> Move | None:
    """A bare number with a word of correction is for the last answer, unless it may be the next."""
    if run.doubts:
        return None
    rivals: dict[str, Reading] = {}
    named = [key for key, each in run.answers.items() if each.value in reading.denied]
    for key in named or _last_told(run, at):
        again = at.read_as(text, at.flow, question_about(at.flow, key), at.values)
        old = run.answers[key].value
        if key in again.keys and (old in again.denied or not again.denied):
            rivals[key] = again
    if len(rivals) > 1:
        rivals = {k: r for k, r in rivals.items() if _is_near(r.answers.get(k), run.answers[k])}
    if not rivals:
        return None
    usual = {key: each.answers[key] for key, each in rivals.items() if key in each.answers}
    is_next = at.asked is not None and bool(reading.keys & at.asked.keys)
    if is_next and at.state.misses:
        return None  # "sorry, wrong person. 150" is sorry for the text before
    is_plain = reading.retracts or any(_is_near(usual[key], run.answers[key]) for key in usual)
    if (
        len(rivals) == 1
        and (is_plain or not usual)
        and not (is_next and not (reading.retracts and usual and not reading.foreign))
    ):
        return Correct(next(iter(rivals.values())))
    if not usual and not reading.retracts:
        return None
    readings = [*usual.items(), *(reading.answers.items() if is_next else ())]
    readings += [
        (doubt.key, doubt.options[0].sets[doubt.key])
        for each in (*rivals.values(), *[reading] * is_next)
        for doubt in each.doubts[:1]
        if doubt.yes_no
    ]
    options = (
        Option(describe(at.flow, key, answer, at.values.fuel), {key: answer})
        for key, answer in readings[:4]
    )
    return Tell(Heard(doubts=[Doubt(_("Which do you mean?"), (*options, Option(_("neither"))))]))


def _last_told(run: Run, at: Situation) -> list[str]:
    """The numbers that the farmer's last answer held; all of them after a whole text."""
    told = [key for key in run.last_told if key in run.answers]
    if not told and run.trail and (question := at.flow.question_for(run.trail[-1])):
        told = sorted(question.keys & run.answers.keys())
    return [key for key in told if at.flow.fields[key].is_numeric]


def _is_near(new: Answer | None, old: Answer) -> bool:
    return (
        new is not None and float(old.value) / _NEAR <= float(new.value) <= float(old.value) * _NEAR
    )
