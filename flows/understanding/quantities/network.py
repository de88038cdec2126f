"""A network with one hidden layer, from named features to the log-odds of one yes or no."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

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
        with np.load(path) as file:
            made_from, *names = file["text"].tobytes().decode().split("\0")
            return cls(names, file["hidden"], file["output"], made_from)

    def save(self, path: Path) -> None:
        text = np.frombuffer("\0".join((self.made_from, *self._rows)).encode(), np.uint8)
        np.savez_compressed(path, text=text, hidden=self._hidden, output=self._output)

    def log_odds(self, features: Mapping[str, float]) -> float:
        known = [name for name in features if name in self._rows]
        values = np.array([features[name] * UNIT for name in known], np.float32)
        rows = self._hidden[[self._rows[name] for name in known]].astype(np.float32)
        # Not `@`: BLAS would start threads, which cost more than so small a product.
        return float((np.einsum("i,ij->j", values, rows).clip(0) * self._output).sum())
