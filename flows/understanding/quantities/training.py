"""Learns the weights of `footing`: `python -m flows.understanding.quantities.training`."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from random import Random

import numpy as np

from flows import samples
from flows.samples import Sample
from flows.understanding.quantities import lessons
from flows.understanding.quantities.footing import WEIGHTS
from flows.understanding.quantities.lessons import Lesson
from flows.understanding.quantities.network import UNIT, Network

# Set by cross-validation (bench/footing.py).
HIDDEN = 24
EPOCHS = 10
STEP = 0.08
KEPT = 0.55  # of a lesson's features on each pass, so that no one word is relied on
STRAY_STRIDE = 3
DRAWN = 2  # of a sample's lessons on each pass, so that each sample counts alike


def all_samples() -> list[Sample]:
    return [*samples.answers(), *samples.everyday_texts()]


def lessons_of(given: Sequence[Sample]) -> list[list[Lesson]]:
    """Each sample's, and then those of answers joined to everyday texts."""
    chance = Random(0)
    taught = [
        (lessons.from_answer if sample.place else lessons.from_everyday)(sample, chance)
        for sample in given
    ]
    strays: dict[str, list[Sample]] = {}
    for sample in (each for each in given if not each.place):
        strays.setdefault(sample.language, []).append(sample)
    answers = [each for each in given if each.wanted and each.place != "result"]
    answers = [*answers[::STRAY_STRIDE], *(each for each in answers if len(each.wanted) > 2)]
    return taught + [
        lessons.with_a_stray(each, chance.choice(strays[each.language]), chance) for each in answers
    ]


def train(taught: Sequence[list[Lesson]], made_from: str = "") -> Network:
    """By AdaGrad. The same lessons always give the same weights."""
    uses = Counter(name for own in taught for name in {n for each in own for n in each.features})
    names = sorted(name for name, count in uses.items() if count > 1)
    row_of = {name: row for row, name in enumerate(names)}
    cases = [
        [
            (
                np.array([row_of[name] for name in features if name in row_of], np.intp),
                np.array([size for name, size in features.items() if name in row_of], np.float32),
                is_meant,
            )
            for features, is_meant in own
        ]
        for own in taught
        if own
    ]
    chance = np.random.default_rng(0)
    hidden = chance.normal(0, 0.02, (len(names), HIDDEN)).astype(np.float32)
    # The output layer is fixed, half for and half against, which keeps the odds moderate.
    output = np.resize(np.array([1, -1], np.float32) / HIDDEN**0.5, HIDDEN)
    travelled = np.full(len(names), 0.01, np.float32)
    for at in np.concatenate([chance.permutation(len(cases)) for _ in range(EPOCHS * DRAWN)]):
        rows, values, is_meant = cases[at][chance.integers(len(cases[at]))]
        kept = chance.random(len(rows)) < KEPT
        rows, values = rows[kept], values[kept] / KEPT
        touched = hidden.take(rows, axis=0)
        sums = np.einsum("i,ij->j", values, touched)
        error = (1 + np.tanh((sums.clip(0) * output).sum() / 2)) / 2 - is_meant
        slope = error * output * (sums > 0)
        travelled[rows] = so_far = travelled[rows] + values * values * (slope * slope).mean()
        hidden[rows] = touched - np.multiply.outer(STEP * values / np.sqrt(so_far), slope)
    return Network(names, np.rint(hidden / UNIT).clip(-127, 127).astype(np.int8), output, made_from)


def fingerprint(given: Sequence[Sample]) -> str:
    """Kept with the weights, so that a test can tell when they are out of date."""
    return hashlib.sha256(repr(list(given)).encode()).hexdigest()


if __name__ == "__main__":
    every = all_samples()
    train(lessons_of(every), fingerprint(every)).save(WEIGHTS)
