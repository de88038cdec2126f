"""A network with one hidden layer, from named features to the log-odds of one yes or no."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from flows.weights import looked_up, read, write

UNIT = 1 / 64  # weights are kept as whole multiples of this, which makes the file small


class Network:
    def __init__(
        self,
        names: list[str],
        hidden: NDArray[np.int8],
        output: NDArray[np.float32],
        made_from: str = "",
    ) -> None:
        """`hidden` has a row for each of the features' `names`."""
        self.made_from = made_from
        self._rows = {name: row for row, name in enumerate(names)}
        self._hidden, self._output = hidden, output

    @classmethod
    def load(cls, path: Path) -> "Network":
        text, arrays = read(path)
        made_from, *names = text.split("\0")
        return cls(names, arrays["hidden"], arrays["output"], made_from)

    def save(self, path: Path) -> None:
        text = "\0".join((self.made_from, *self._rows))
        write(path, text, hidden=self._hidden, output=self._output)

    def log_odds(self, features: Mapping[str, float]) -> float:
        values, rows = looked_up(features, self._rows, self._hidden, UNIT)
        # Not `@`: BLAS would start threads, which cost more than so small a product.
        return float((np.einsum("i,ij->j", values, rows).clip(0) * self._output).sum())
