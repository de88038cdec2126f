"""A linear classifier over named features, and its file. `training.py` makes one."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from flows.weights import Floats, looked_up, read, write

Features = Mapping[str, float]

UNIT = 0.125  # weights are kept as whole multiples of this, which makes the file small


class Classifier:
    def __init__(
        self, labels: list[str], names: list[str], weights: NDArray[np.int8], made_from: str = ""
    ) -> None:
        """`weights` has a row for each of the features' `names`, and a column for each label."""
        self.labels = labels
        self.made_from = made_from
        self._rows = {name: row for row, name in enumerate(names)}
        self._weights = weights

    @classmethod
    def load(cls, path: Path) -> "Classifier":
        text, arrays = read(path)
        made_from, labels, names = text.split("\n")
        return cls(labels.split("\t"), names.split("\t"), arrays["weights"], made_from)

    def save(self, path: Path) -> None:
        text = "\n".join((self.made_from, "\t".join(self.labels), "\t".join(self._rows)))
        write(path, text, weights=self._weights)

    def chances(self, features: Features) -> dict[str, float]:
        values, weights = looked_up(features, self._rows, self._weights, UNIT)
        return dict(zip(self.labels, softmax(values, weights).tolist(), strict=True))


def softmax(values: Floats, weights: Floats) -> Floats:
    # Not `@`: BLAS would start threads, which cost more than so small a product.
    scores: Floats = np.einsum("i,ij->j", values, weights)
    raised: Floats = np.exp(scores - scores.max())
    raised /= raised.sum()
    return raised
