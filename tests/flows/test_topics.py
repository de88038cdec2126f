import itertools
import re

import pytest

from bot.channels import gsm
from flows.advice.examples import built_in_examples, concept_phrases
from flows.advice.local import Local, LocalAnswer, Wording
from flows.advice.overlaps import ALSO_SERVES
from flows.advice.situation import placeholders, traits
from flows.advice.topics import SUBJECTS, TOPICS, answer, likely, title
from flows.advice.wording import OUTSIDE, REPLIES
from flows.calculators import FLOWS
from flows.conversation import command_in
from flows.text import languages, sentences
from tests.talking import UNL_1, Farmer

# 130 acres, 160 ft, 40 psi, 12 in and $14,500 of diesel at $3.20, by L885's steps.
PUMP = {
    "rating_pct": 79.0,
    "actual_cost": 14_500,
    "excess_cost": 3046,
    "affordable_repair": 7994,
    "years": 3,
    "interest_pct": 7,
    "acres": 130,
    "depth_in": 12,
    "pressure_psi": 40,
    "head_ft": 252.4,
    "flow_gpm": 800,
    "hours": 877.5,
}
LARGE = PUMP | {
    "actual_cost": 345_000,
    "excess_cost": 123_000,
    "affordable_repair": 323_000,
    "years": 12.5,
    "interest_pct": 10.5,
    "acres": 1280,
    "flow_gpm": 2400,
    "head_ft": 1020,
}
RATINGS = [
    *({"rating_pct": rating} for rating in (20, 45, 70, 85, 104, 150)),
    {"rating_pct": 90, "rating_low_pct": 74, "rating_high_pct": 112},
    {"rating_pct": 70, "rating_low_pct": 62, "rating_high_pct": 79},
    {"rating_pct": 84, "attainable_pct": 85},
    {"rating_pct": 60, "attainable_pct": 91},
]
KNOWN = [
    {},
    {"actual_cost": 9000, "acres": 120},
    *RATINGS,
    *(LARGE | rating for rating in RATINGS),
]
SITUATIONS = list(itertools.product(KNOWN, ("", "diesel", "electricity", "natural_gas", "propane")))
NAMES = {*TOPICS, *(f"flow:{name}" for name in FLOWS)}


def said(name, figures=PUMP, fuel="diesel", language="en", local=Local()):  # noqa: B008
    return sentences(answer(name, figures, fuel, language, local), language)


@pytest.mark.parametrize("language", languages())
def test_every_answer_fits_two_segments_for_any_pump(language):
    answers = {said(name, *each, language) for name in TOPICS for each in SITUATIONS}
    assert "" not in answers
    assert [each for each in answers if gsm.segments(gsm.to_gsm(each)) > 2] == []
    assert [each for each in answers if gsm.to_gsm(each).count("?") > each.count("?")] == []


def test_no_answer_opens_with_yes_or_no():
    """One answer serves both "is that good" and "is that bad"."""
    answers = {said(name, *each) for name in TOPICS for each in SITUATIONS}
    assert [each for each in answers if re.match(r"(Yes|No)[.,]", each)] == []


def test_every_wording_is_said_to_some_pump():
    for topic in TOPICS.values():
        used = {
            text.template
            for figures, fuel in SITUATIONS
            for text in topic.say(traits(figures, fuel), placeholders(figures))
        }
        assert {case.text.template for part in topic.parts for case in part} == used, topic.name


@pytest.mark.parametrize("language", languages())
def test_every_command_that_an_answer_offers_works(language):
    abbreviations = {
        "NRCS",
        "EQIP",
        "REAP",
        "USDA",
        "USDA REAP",
        "TDH",
        "PDF",
        "NC",
        "BTU",
        "NPSH",
        "LEPA",
    }
    offered = {
        words
        for name in TOPICS
        for each in SITUATIONS
        for words in re.findall(r"\b[A-ZÑ]{2,}(?: [A-Z]{2,})*\b", said(name, *each, language))
    }
    naming = {"CALL IT", "NOMBRE"}
    for words in offered & naming:
        assert Farmer(UNL_1, f"{words} north").state.pumps
    texts = offered - abbreviations - naming - {f.command.render(language) for f in FLOWS.values()}
    assert len(texts) > 10
    assert [text for text in texts if not command_in(text, language)] == []


def test_topics_name_only_what_exists():
    assert len(TOPICS) == sum(map(len, SUBJECTS.values()))
    for topic in TOPICS.values():
        assert topic.source
        assert set(topic.follow_ups) <= TOPICS.keys() - {topic.name}, topic.name
        assert topic.flow in {"", *FLOWS}, topic.name
    assert {*ALSO_SERVES, *itertools.chain(*ALSO_SERVES.values())} <= NAMES
    assert {name for each in SITUATIONS for name in likely(*each)} <= TOPICS.keys()


def test_every_topic_and_calculator_has_examples_of_its_own():
    examples = built_in_examples()
    assert {name for name, _ in examples} == {*NAMES, *OUTSIDE, *REPLIES}
    homes = {}
    assert [text for name, text in examples if homes.setdefault(text.lower(), name) != name] == []
    assert all(phrase for _, phrase in concept_phrases())


@pytest.mark.parametrize("language", languages())
def test_a_title_fits_a_button_and_gets_its_answer(language):
    for name, topic in TOPICS.items():
        farmer, words = Farmer(UNL_1), topic.title.render(language)
        farmer.state.language, before = language, farmer.answers
        assert len(words) <= 30
        assert (farmer.says(words).topic, farmer.answers) == (name, before), words


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        # 14,500 / 130; / 1,560 acre-inches; / 12 in; 3,046 / 130; 14,500 / 877.5 hours
        ("unit_costs", ["$112 an acre", "$9.29 an", "$1,208", "$23.43 an acre", "$16.52"]),
        ("unit_costs", ["$112 an acre-foot"]),  # 14,500 / 130 acre-feet
        ("lower_pressure", ["$1,327"]),  # 14,500 x 23.1 / 252.4
        ("water_table", ["$574"]),  # 14,500 x 10 / 252.4
        ("capacity", ["0.33 in a day"]),  # 800 / 450 x 24 / 130
        ("repair_budget", ["$3,046", "$7,994 in 3 yrs at 7%"]),
        ("peers", ["79%", "17 diesel plants averaged 70%"]),  # L885, table 1b
    ],
)
def test_an_answer_uses_the_pump_s_own_figures(name, figures):
    assert [each for each in figures if each not in said(name)] == []


@pytest.mark.parametrize(
    ("rating", "advice", "has_budget"),
    [
        ({"rating_pct": 59.4}, "to repair and to replace", True),
        ({"rating_pct": 59.6}, "minor repairs", True),
        ({"rating_pct": 79.6}, "adjust rather than rebuild", True),
        ({"rating_pct": 95}, "leave the pump alone", False),
        ({"rating_pct": 84, "attainable_pct": 85}, "leave the pump alone", False),
        ({"rating_low_pct": 74, "rating_high_pct": 112}, "measure what you guessed", False),
        ({"rating_pct": 25}, "recheck your numbers", False),
    ],
)
def test_what_to_do_goes_by_the_rating(rating, advice, has_budget):
    reply = said("what_to_do", PUMP | rating)
    assert (advice in reply, "$7,994" in reply) == (True, has_budget)


def test_advice_suits_the_power_unit():
    assert "gear head" in said("causes", fuel="diesel")
    assert "gear head" not in said("causes", fuel="electricity")
    assert "no use on an engine" in said("vfd", fuel="propane")


def test_the_office_s_words_follow_ours_and_stay_as_written():
    english = Wording("en", "", "Call {Ace} Pump.")
    tour = (Wording("en", "Tour", "June 3."), Wording("es", "Gira", "3 de junio."))
    local = Local((LocalAnswer("who_tests", (english,)), LocalAnswer("local_1", tour)))
    for language in languages():
        ours = said("who_tests", language=language)
        assert said("who_tests", language=language, local=local) == f"{ours} Call {{Ace}} Pump."
    assert said("local_1", language="es", local=local) == "3 de junio."
    assert title("local_1", local, "es").render("es") == "Gira"
