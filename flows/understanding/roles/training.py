"""Learns the weights of `guessing`: `python -m flows.understanding.roles.training`."""

import hashlib
from collections import Counter
from collections.abc import Sequence

import numpy as np

from flows import samples
from flows.samples import Sample
from flows.understanding.roles import lessons, varying
from flows.understanding.roles.chooser import UNIT, Chooser, softmax
from flows.understanding.roles.guessing import WEIGHTS
from flows.understanding.roles.lessons import Lesson

# Set on held-out samples (bench/roles.py).
MEMBERS, HIDDEN = 4, 24
SHOWN = 0.9
SMALL_ERROR = 0.003
_RARE = 3  # lessons; a sample and its variants are that many
EPOCHS = 16
STEP = 0.038
KEPT = 0.3  # of a lesson's features on each pass, so that no one word is relied on


def all_samples() -> list[Sample]:
    return samples.after_a_rating() + varying.borrowed()


def lessons_of(given: Sequence[Sample]) -> list[Lesson]:
    own = set(samples.after_a_rating())
    more = varying.varied([each for each in given if each in own])
    taught = [lesson for sample in (*given, *more) for lesson in lessons.of(sample)]
    return [*taught, *varying.of_answers()]


def train(taught: Sequence[Lesson], made_from: str = "") -> Chooser:
    """By AdaGrad. The same lessons always give the same weights."""
    uses = Counter(name for each in taught for name in each.case)
    names = sorted(name for name, count in uses.items() if count > _RARE)
    names += sorted({f"={name}" for each in taught for option in each.options for name in option})
    row_of = {name: row for row, name in enumerate(names)}
    cases = []
    for case, options, right in taught:
        known = [name for name in case if name in row_of]
        outs = sorted({name for option in options for name in option})
        cases.append(
            (
                np.array([row_of[name] for name in known], np.intp),
                np.array([case[name] for name in known], np.float32),
                np.array([row_of[f"={name}"] for name in outs], np.intp),
                np.array([[name in option for name in outs] for option in options], np.float32),
                right,
            )
        )
    chance = np.random.default_rng(0)
    weights = chance.normal(0, 0.02, (len(names), MEMBERS, HIDDEN)).astype(np.float32)
    weights[[name.startswith("=") for name in names]] *= 8
    travelled = np.full((len(names), MEMBERS), 0.01, np.float32)
    # Each member misses some lessons, so that they differ where the lessons are few.
    is_shown = chance.random((len(cases), MEMBERS)) < SHOWN
    for at in np.concatenate([chance.permutation(len(cases)) for _ in range(EPOCHS)]):
        rows, values, outs, has, right = cases[at]
        kept = chance.random(len(rows)) < KEPT
        rows, values = rows[kept], values[kept, None] / KEPT
        touched, out = weights.take(rows, axis=0), weights.take(outs, axis=0)
        hidden = np.einsum("i,imj->mj", values[:, 0], touched).clip(0)
        error = softmax(has @ np.einsum("imj,mj->im", out, hidden))
        error[right] -= error[right] / (error[right].sum(0) + 1e-30)
        blame = has.T @ (error * is_shown[at])
        if abs(blame).max() < SMALL_ERROR:
            continue
        slope = np.einsum("im,imj->mj", blame, out) * (hidden > 0)
        for where, was, sizes, way in ((rows, touched, values, slope), (outs, out, blame, hidden)):
            travelled[where] = so_far = travelled[where] + sizes * sizes * (way * way).mean(1)
            weights[where] = was - (STEP * sizes / np.sqrt(so_far))[:, :, None] * way
    return Chooser(names, np.rint(weights / UNIT).clip(-127, 127).astype(np.int8), made_from)


def fingerprint(given: Sequence[Sample]) -> str:
    """Kept with the weights, so that a test can tell when they are out of date."""
    return hashlib.sha256(repr(list(given)).encode()).hexdigest()


if __name__ == "__main__":
    every = all_samples()
    train(lessons_of(every), fingerprint(every)).save(WEIGHTS)
