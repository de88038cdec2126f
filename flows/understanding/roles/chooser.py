"""Small networks that together choose among options.

Both the case and each option are named features.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from flows.weights import Floats, looked_up, read, write

UNIT = 1 / 64  # weights are kept as whole multiples of this, which makes the file small


class Chooser:
    def __init__(self, names: list[str], weights: NDArray[np.int8], made_from: str = "") -> None:
        """`weights` is by name, member and unit. The options' names start with "="."""
        self.made_from = made_from
        self._rows = {name: row for row, name in enumerate(names)}
        self._weights = weights

    @classmethod
    def load(cls, path: Path) -> "Chooser":
        text, arrays = read(path)
        made_from, *names = text.split("\0")
        return cls(names, arrays["weights"], made_from)

    def save(self, path: Path) -> None:
        write(path, "\0".join((self.made_from, *self._rows)), weights=self._weights)

    def chances(self, case: Mapping[str, float], options: Sequence[Sequence[str]]) -> list[float]:
        """The members' mean, which is high only where they all agree."""
        hidden = self._sum(case).clip(0)
        scores = [(self._sum({f"={n}": 1 for n in each}) * hidden).sum(1) for each in options]
        return [float(each) for each in softmax(np.array(scores, np.float32)).mean(1)]

    def _sum(self, features: Mapping[str, float]) -> Floats:
        values, rows = looked_up(features, self._rows, self._weights, UNIT)
        # Not `@`: BLAS would start threads, which cost more than so small a product.
        total: Floats = np.einsum("i,imj->mj", values, rows)
        return total


def softmax(scores: Floats) -> Floats:
    """Over the options, for each member."""
    raised: Floats = np.exp(scores - scores.max(0))
    raised /= raised.sum(0)
    return raised
