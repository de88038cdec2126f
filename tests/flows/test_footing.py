from collections import Counter

from flows import samples
from flows.understanding.quantities import training
from flows.understanding.quantities.footing import WEIGHTS
from flows.understanding.quantities.lessons import Lesson
from flows.understanding.quantities.network import Network
from tests.flows import everyday, phrasing

GREETINGS = {"en": "hi", "es": "hola"}


def test_the_weights_were_trained_on_today_s_samples():
    made_from = Network.load(WEIGHTS).made_from
    wanted = training.fingerprint(training.all_samples())
    assert made_from == wanted, "run python -m flows.understanding.quantities.training"


def test_what_is_learned_survives_its_file(tmp_path):
    taught = [[Lesson({"gauge": 1.0}, True)], [Lesson({"room": 1.0}, False)]] * 20
    training.train(taught).save(tmp_path / "weights.npz")
    loaded = Network.load(tmp_path / "weights.npz")
    assert loaded.log_odds({"gauge": 1.0}) > 1
    assert loaded.log_odds({"room": 1.0}) < -1


def test_the_reader_still_sees_the_evidence_that_the_weights_were_trained_on():
    """A change to the word lists or the features can outdate them, though no sample changed."""
    answers = Counter(
        phrasing.score(each.place, each.text, each.values, GREETINGS[each.language])[0]
        for each in samples.answers()[::12]
        if each.wanted and each.place != "result"
    )
    assert answers["taken"] >= 0.9 * answers.total()
    sends = Counter(
        everyday.score(everyday.PLACES[at % len(everyday.PLACES)], each.text)[0]
        for at, each in enumerate(samples.everyday_texts()[::6])
    )
    assert sends["changed"] <= 0.003 * sends.total()
    assert sends["asked"] <= 0.05 * sends.total()
