"""Learns the matcher's weights from the examples: `python -m flows.advice.training`."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flows import samples
from flows.advice.classifier import UNIT, Classifier, softmax
from flows.advice.examples import (
    answer_sentences,
    built_in_examples,
    built_in_titles,
    concept_phrases,
    spellings,
)
from flows.advice.local import Example
from flows.advice.model import WEIGHTS
from flows.advice.wording import ANSWER, NONE, Vocabulary
from flows.weights import Floats

# Set by cross-validation (bench/questions.py).
EPOCHS = 8
STEP = 1.1
KEPT = 0.7  # of a lesson's features on each pass, so that no one word is relied on
LEARNED, COUNTED = 0.8, 0.09  # the shares of logistic regression and of naive Bayes
SMOOTHING = 20  # in lessons
ANSWERS_STRIDE = 2  # all of them would drown the remarks that do ask for something
SMALL_ERROR = 0.01


class Lesson(NamedTuple):
    column: int
    rows: NDArray[np.intp]
    values: Floats


def train(examples: Sequence[Example]) -> Classifier:
    """The same examples always give the same weights."""
    titled = [*examples, *built_in_titles()]
    vocabulary = Vocabulary(titled, concept_phrases())
    taught = titled + answer_sentences() + _plain_texts()
    cases = [(name, vocabulary.read(text).features()) for name, text in taught]
    labels = sorted({label for label, _ in cases})
    uses = Counter(name for _, features in cases for name in features)
    # A pair met once is most of the model's size and little of its worth.
    names = sorted(name for name, count in uses.items() if count > 1 or " " not in name)
    row_of = {name: row for row, name in enumerate(names)}
    lessons = []
    for label, features in cases:
        rows, values = zip(
            *((row_of[name], value) for name, value in features.items() if name in row_of),
            strict=True,
        )
        lessons.append(Lesson(labels.index(label), np.array(rows), np.array(values, np.float32)))
    shape = len(names), len(labels)
    weights = _learned(lessons, shape) * LEARNED + _counted(lessons, shape) * COUNTED
    rounded = np.rint(weights / UNIT).clip(-127, 127).astype(np.int8)
    return Classifier(labels, names, rounded, fingerprint(examples))


def _plain_texts() -> list[Example]:
    """Answers and everyday texts ask for nothing."""
    answers = [each for each in samples.answers() if each.wanted][::ANSWERS_STRIDE]
    everyday = (Example(NONE, each.text) for each in samples.everyday_texts())
    return [*(Example(ANSWER, each.text) for each in answers), *everyday]


def fingerprint(examples: Sequence[Example]) -> str:
    """Kept with the weights, so that a test can tell when they are out of date."""
    sources = list(examples), concept_phrases(), spellings(), _plain_texts()
    return hashlib.sha256(repr(sources).encode()).hexdigest()


def _learned(lessons: list[Lesson], shape: tuple[int, int]) -> Floats:
    """By AdaGrad, whose steps stay long for the rare features that tell topics apart."""
    weights = np.zeros(shape, np.float32)
    travelled = np.ones(shape[0], np.float32)
    chance = np.random.default_rng(0)
    for at in np.concatenate([chance.permutation(len(lessons)) for _ in range(EPOCHS)]):
        column, rows, values = lessons[at]
        kept = chance.random(len(rows)) < KEPT
        rows, values = rows[kept], values[kept] / KEPT
        touched = weights.take(rows, axis=0)
        error = softmax(values, touched)
        error[column] -= 1
        if error[column] < -SMALL_ERROR:
            travelled[rows] = so_far = travelled[rows] + values * values * error.dot(error)
            touched -= np.multiply.outer(STEP * values / np.sqrt(so_far), error)
            weights[rows] = touched
    return weights


def _counted(lessons: list[Lesson], shape: tuple[int, int]) -> Floats:
    """The log of how much commoner each feature is under a label than overall."""
    counts = np.zeros(shape, np.float32)
    for lesson in lessons:
        counts[lesson.rows, lesson.column] += 1
    counts /= (counts.sum(axis=1, keepdims=True) + 0.5) / len(lessons)
    counts += SMOOTHING
    counts /= np.bincount([lesson.column for lesson in lessons]) + SMOOTHING
    return np.log(counts, out=counts)


if __name__ == "__main__":
    train(built_in_examples()).save(WEIGHTS)
