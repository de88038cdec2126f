"""Answering a question, and saying where to start."""

from flows.advice import topics
from flows.advice.matching import FLOW_PREFIX
from flows.calculators import FLOWS
from flows.engine import pumps, starting
from flows.engine.turn import Turn
from flows.fields.verdicts import RULE_OUT, is_believable
from flows.messages import Effect
from flows.moves import Ask
from flows.record import earlier, plan
from flows.record.conclusions import Record
from flows.record.runs import flow_of, open_question, question_about, values_of
from flows.state import Doubt, Option
from flows.text import Text, _, dollars, number

_MOST_OFFERED = 3
_OF_A_REPAIR = frozenset({"repair_budget", "repair_price", "pulling"})
_BY_ITS_LIFE = _(
    "The years to pay back leave out interest. The verdict counts it, over the equipment's life. "
    "WHY shows the terms."
)


def ask(turn: Turn, move: Ask) -> None:
    """The open question then goes on. A first text gets the answer, then the offer of a check."""
    if not move.topics:
        _say_beyond(turn)
    elif move.is_sure:
        _answer(turn, move.topics[0])
    else:
        _offer(turn, move)
    if turn.state.run is None:
        starting.offer_a_check(turn)


def call_agent(turn: Turn) -> None:
    turn.effects.add(Effect.AGENT)
    turn.say(_("I have passed this to an extension agent, who will get back to you."))


def show_plan(turn: Turn) -> None:
    state, record = turn.state, turn.record()
    turn.topic = "plan"
    if record.rating is None:
        turn.say(_("A plan starts from the pump's rating."))
        if state.run is None:
            starting.offer_a_check(turn)
        elif state.run.result:
            turn.say(_("Text CHECK to get it."))
        return
    if record.rating.figures["recoverable_cost"] is None:
        turn.say(_("A plan ranks dollars, so text the fuel's price first."))
        return
    steps = plan.in_words(record, state.explored)
    turn.say(*record.disagreement())
    if reservations := record.reservations():
        turn.say(*reservations)
        return
    if not steps:
        turn.say(_("Nothing stands out: the plant is sound and the pressure is low."))
        turn.next_steps.append(_("Try a change, like: what if I put on 2 inches less."))
        return
    turn.separator = "\n"
    turn.say(*steps)
    is_to_repair = any("pump" in step.levers for step in plan.steps(record, state.explored))
    if is_to_repair and not state.offered_rule_out:
        turn.say(RULE_OUT)
    else:
        turn.say(_("REPORT prints this, with a checklist for the dealer."))
    state.pending = state.proposed


def _answer(turn: Turn, name: str) -> None:
    state, run = turn.state, turn.state.run
    turn.topic, state.misses = name, 0
    question = open_question(run, values_of(run)) if run else None
    record = turn.record()
    if name in _OF_A_REPAIR:
        state.last_explored = None  # a quote that follows is for the pump
    if name == "plan" and record.rating:
        show_plan(turn)
    elif name == "several_pumps" and sum(bool(pump.checks) for pump in state.pumps) > 1:
        pumps.show_all(turn)
    elif name == "several_pumps" and (compared := _against_the_pump_before(turn, record)):
        turn.say(compared)
    elif name == "payback" and run and run.result and run.result.figures.get("payback_years"):
        years = number(float(run.result.figures["payback_years"] or 0), 2)
        turn.say(_("That pays back in {years} yrs, not counting interest.", years=years))
    elif name == "terms" and run and run.result and flow_of(run).quote_key:
        turn.say(_BY_ITS_LIFE)
    elif name == "why_ask" and run and question:
        if turn.has_read_back and run.trail:  # "145. why do you need that"
            question = question_about(flow_of(run), run.trail[-1])
        turn.say(question.needed or question.help)
    else:
        fuel = record.rating.fuel if record.rating else ""
        fuel = fuel or (str(record.known["fuel"].value) if "fuel" in record.known else "")
        turn.say(
            *topics.answer(name, _figures(turn, record), fuel, state.language, turn.settings.local)
        )
        turn.follow_ups = topics.TOPICS[name].follow_ups if name in topics.TOPICS else ()


def _against_the_pump_before(turn: Turn, record: Record) -> Text | None:
    """Two pumps that were rated one after the other need no names to be compared."""
    if (before := earlier.record_before(turn.state, turn.settings)) is None:
        return None
    this, other = (each.figures().get("excess_cost") for each in (record, before))
    if this is None or other is None:
        return None
    if this == other == 0 or record.reservations() or before.reservations():
        return None
    if this >= other:
        text = _(
            "This pump wastes {this} a year and the one before {other}, so start with this one."
        )
    else:
        text = _(
            "This pump wastes {this} a year and the one before {other}, so start with that one."
        )
    return text.fill(this=dollars(this), other=dollars(other))


def _figures(turn: Turn, record: Record) -> dict[str, float]:
    """A rating that is not believed has no dollars, but advice must know that it was given."""
    run = turn.state.run
    doubted = (
        run.result.figures.get("rating_pct") if run and run.result and run.result.suspect else None
    )
    return record.figures() | (
        {"rating_pct": doubted} if doubted and not is_believable(doubted) else {}
    )


def _offer(turn: Turn, move: Ask) -> None:
    options = []
    for name in move.topics[:_MOST_OFFERED]:
        if name.startswith(FLOW_PREFIX):
            flow = FLOWS[name.removeprefix(FLOW_PREFIX)]
            numbers = move.numbers.get(flow.name, {})
            options.append(Option(flow.title, numbers, action="start", target=flow.name))
        else:
            title = topics.title(name, turn.settings.local, turn.state.language)
            options.append(Option(title, action="ask", target=name))
    options.append(Option(_("ask an agent"), action="agent"))
    turn.state.pending = Doubt(_("Which is closest?"), tuple(options))
    turn.topic = "unsure"
    turn.effects.add(Effect.MISSED)


def _say_beyond(turn: Turn) -> None:
    turn.topic = "beyond"
    turn.effects.add(Effect.MISSED)
    turn.say(
        _("That is beyond me: I only know irrigation pumping. Text AGENT to pass it to a person.")
    )
