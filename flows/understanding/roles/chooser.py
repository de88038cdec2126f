"""Small networks that together choose among options.

Both the case and each option are named features.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

UNIT = 1 / 64  # weights are kept as whole multiples of this, which makes the file small
Floats = NDArray[np.float32]


class Chooser:
    def __init__(self, names: list[str], weights: NDArray[np.int8], made_from: str = "") -> None:
        """`weights` is by name, member and unit. The options' names start with "="."""
        self.made_from = made_from
        self._rows = {name: row for row, name in enumerate(names)}
        self._weights = weights

    @classmethod
    def load(cls, path: Path) -> "Chooser":
        with np.load(path) as file:
            made_from, *names = file["text"].tobytes().decode().split("\0")
            return cls(names, file["weights"], made_from)

    def save(self, path: Path) -> None:
        text = np.frombuffer("\0".join((self.made_from, *self._rows)).encode(), np.uint8)
        np.savez_compressed(path, text=text, weights=self._weights)

    def chances(self, case: Mapping[str, float], options: Sequence[Sequence[str]]) -> list[float]:
        """The members' mean, which is high only where they all agree."""
        hidden = self._sum(case).clip(0)
        scores = [(self._sum({f"={n}": 1 for n in each}) * hidden).sum(1) for each in options]
        return [float(each) for each in softmax(np.array(scores, np.float32)).mean(1)]

    def _sum(self, features: Mapping[str, float]) -> Floats:
        known = [name for name in features if name in self._rows]
        values = np.array([features[name] * UNIT for name in known], np.float32)
        rows = self._weights[[self._rows[name] for name in known]].astype(np.float32)
        # Not `@`: BLAS would start threads, which cost more than so small a product.
        total: Floats = np.einsum("i,imj->mj", values, rows)
        return total


def softmax(scores: Floats) -> Floats:
    """Over the options, for each member."""
    raised: Floats = np.exp(scores - scores.max(0))
    raised /= raised.sum(0)
    return raised
