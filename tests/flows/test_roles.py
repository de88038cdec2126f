from collections import Counter

import pytest

from flows import samples
from flows.samples import Sample
from flows.state import Quantity
from flows.understanding.roles import lessons, training
from flows.understanding.roles.chooser import Chooser
from flows.understanding.roles.guessing import WEIGHTS, guesses
from flows.understanding.roles.lessons import MOMENTS, Lesson
from flows.understanding.roles.options import Kind, are_alike, outcome, roles_of
from tests.talking import DIESEL, Farmer


def test_the_weights_were_trained_on_today_s_samples():
    wanted = training.fingerprint(training.all_samples())
    assert Chooser.load(WEIGHTS).made_from == wanted, "run python -m " + training.__name__


def test_what_is_learned_survives_its_file(tmp_path):
    options = [["up"], ["down"]]
    taught = [Lesson({"more": 1.0}, options, [0]), Lesson({"less": 1.0}, options, [1])] * 100
    training.train(taught).save(tmp_path / "weights.npz")
    loaded = Chooser.load(tmp_path / "weights.npz")
    assert loaded.chances({"more": 1.0}, options)[0] > 0.8
    assert loaded.chances({"less": 1.0}, options)[1] > 0.8


@pytest.mark.parametrize(
    ("quantity", "key", "values"),
    [
        (Quantity(20, unit="ft"), "lift_ft", {20, 140, 180}),
        (Quantity(25, unit="pct"), "price", {0.8, 2.4, 4}),
        (Quantity(20, unit="ft"), "pressure_psi", set()),
    ],
)
def test_a_number_may_be_a_value_a_step_or_a_share(quantity, key, values):
    roles = [role for role in roles_of(quantity, Kind.WHAT_IF, MOMENTS["D"]) if role.key == key]
    assert {outcome([role], MOMENTS["D"])[key] for role in roles} == values


def test_the_network_still_sees_the_signs_that_it_was_trained_on():
    """A change to the word lists or the features can outdate it, though no sample changed."""
    right = Counter()
    for sample in samples.after_a_rating()[::4]:
        signs = lessons.signs_of(sample)
        kind, wanted = lessons.meaning_of(sample, signs)
        best = next(iter(guesses(signs)), None)
        right[bool(best and best.kind is kind and are_alike(best.figures, wanted))] += 1
    assert right[True] >= 0.9 * right.total()


def test_a_sample_what_if_changes_no_fact():
    """Whatever the network guesses, a fact changes unasked only where the rules read it too."""
    rated = Farmer(DIESEL)
    supposing = [s for s in samples.after_a_rating() if s.values.startswith(("whatif", "recheck"))]
    changed = []
    for sample in (each for each in supposing if each.place == "D"):
        farmer = Farmer()
        farmer.state = rated.state
        farmer.says(sample.text)
        if farmer.state.run.flow == "check" and farmer.answers != rated.answers:
            changed.append(sample.text)
    assert changed == []


def test_a_text_with_no_amount_has_no_meaning_but_talk():
    (only,) = guesses(lessons.signs_of(Sample("en", "is that bad", "D")))
    assert only.kind is Kind.NONE
