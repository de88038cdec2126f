from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flows.advice.classifier import Classifier
from flows.advice.examples import built_in_examples
from flows.advice.local import Example, Local, LocalAnswer, Wording
from flows.advice.matching import Match, match
from flows.advice.model import WEIGHTS
from flows.advice.topics import TOPICS
from flows.advice.training import fingerprint, train
from flows.text import languages
from tests.flows.everyday import texts
from tests.flows.questions import QUESTIONS, grade

EVERYDAY = texts(Path(__file__).with_name("everyday.txt"))
OFFICE = Local(
    (LocalAnswer("local_1", (Wording("en", "Water use reports", "They are due March 1."),)),),
    (
        Example("local_1", "when is my annual water use report due"),
        Example("who_tests", "is the mobile irrigation lab coming"),
    ),
)


def found(text, local=Local()):  # noqa: B008
    return match(text, local)


def test_the_weights_were_trained_on_today_s_examples():
    made_from = Classifier.load(WEIGHTS).made_from
    assert made_from == fingerprint(built_in_examples()), "run python -m flows.advice.training"


def test_what_is_learned_survives_its_file(tmp_path):
    examples = [Example("sand", "zorble in the water"), Example("solar", "quux on the roof")] * 5
    train(examples).save(tmp_path / "weights.npz")
    loaded = Classifier.load(tmp_path / "weights.npz")
    for word, name in (("zorble", "sand"), ("quux", "solar")):
        chances = loaded.chances({word: 1.0})
        assert max(chances, key=chances.get) == name


def test_farmers_questions_get_a_useful_reply():
    """The examples were tuned on these, so this guards against loss and measures nothing."""
    grades = Counter(grade(found(text), useful) for text, useful in QUESTIONS)
    assert grades["right"] >= 0.95 * len(QUESTIONS)
    assert grades["wrong"] <= 0.01 * len(QUESTIONS)


def test_everyday_texts_are_seldom_taken_for_questions_of_ours():
    verdicts = Counter(found(text).verdict for text in EVERYDAY)
    assert verdicts["sure"] <= 0.005 * len(EVERYDAY)
    assert verdicts["unsure"] <= 0.025 * len(EVERYDAY)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Who should I phone about a pump test?", "who_tests"),
        ("our well has been pumping sand", "sand"),
        ("is a VFD worth the trouble", "vfd"),
        ("how much would a VFD save at 900 gpm", "flow:vfd"),
        ("would it pay to go from 8 inch to 12 inch underground", "flow:pipe"),
        ("is 10 inch pipe big enough for 1350 gpm", "flow:velocity"),
        ("they want $14,250 to rebuild the pump", "flow:repair"),
        ("¿Cuánto me cuesta la hora con la bomba?", "flow:hourly"),
        ("la pump está sacando sand", "sand"),
        ("well is pumping snad", "sand"),
        ("my presure keeps droping", "falling_flow"),
        ("is a varible frequncy drive worth it", "vfd"),
        ("wut shud i do bout dat", "what_to_do"),
        ("kien ase las pruebas d la pompa", "who_tests"),
        ("shoud i go soler", "solar"),
        ("ai alguna alluda del govierno para la vomba", "cost_share"),
    ],
)
def test_a_plain_text_is_matched_at_once(text, name):
    assert found(text) == Match("sure", (name,))


@pytest.mark.parametrize(
    "text",
    [
        "is it worth rebuilding my grain truck",
        "why is my wheat so thin",
        "how accurate is a pregnancy check on heifers",
        "cuánto cuesta una trilladora",
    ],
)
def test_our_kind_of_question_on_another_subject_is_beyond_us(text):
    assert found(text) == Match("beyond")


@pytest.mark.parametrize("language", languages())
def test_a_button_s_title_comes_back_to_its_topic(language):
    for name, topic in TOPICS.items():
        assert found(topic.title.render(language)) == Match("sure", (name,))


def test_the_office_s_examples_take_like_questions_and_leave_the_rest():
    for text in ("Water use reports", "when are water use reports due?"):
        assert found(text, OFFICE) == Match("sure", ("local_1",))
    assert found("when does the mobile irrigation lab come", OFFICE).names == ("who_tests",)
    for text in (*EVERYDAY, *(text for text, _ in QUESTIONS)):
        assert "local_1" not in found(text, OFFICE).names, text


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.text(max_size=1600))
def test_any_text_gets_a_well_formed_verdict(text):
    verdict, names = found(text, OFFICE)
    assert len(names) in {"sure": [1], "unsure": [1, 2, 3], "beyond": [0], "none": [0]}[verdict]
