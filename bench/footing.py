"""The reader's burden of proof, on a tenth of the samples that its network was not trained on."""

from collections import Counter
from unittest.mock import patch

from flows.understanding.quantities import footing, training
from tests.flows import everyday, phrasing

FOLDS = 10


def run(_folder):
    samples = training.all_samples()
    rest = [each for at, each in enumerate(samples) if at % FOLDS]
    network = training.train(training.lessons_of(rest))
    clear, near_misses, sends, changing = Counter(), Counter(), Counter(), Counter()
    with patch.object(footing, "_network", lambda: network):
        for sample in samples[::FOLDS]:
            if sample.place:
                greeting = "hola" if sample.language == "es" else "hi"
                outcome, _ = phrasing.score(sample.place, sample.text, sample.values, greeting)
                (clear if sample.wanted else near_misses)[outcome] += 1
            else:
                outcomes = [everyday.score(place, sample.text)[0] for place in everyday.PLACES]
                sends.update(outcomes)
                changing["changed" in outcomes] += 1

    def share(counts, kind):
        return 100 * counts[kind] / counts.total()

    # Floors against loss. The samples are written to be hard, so they score below plain texts.
    yield (
        "held-out answers taken at once, %",
        share(clear, "taken"),
        ">=",
        82,
        f"of {clear.total()}",
    )
    yield "held-out near misses taken, %", share(near_misses, "wrong"), "<=", 15, ""
    of = f"of {changing.total()}"
    yield "held-out everyday texts that change an answer, %", share(changing, True), "<=", 1.5, of
    yield 'their sends that draw a "did you mean", %', share(sends, "asked"), "<=", 5, ""
