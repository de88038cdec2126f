"""What the trained models share: their file, and looking features up in it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]


def read(path: Path) -> tuple[str, dict[str, NDArray[Any]]]:
    """The text that names the arrays' rows, and the arrays."""
    with np.load(path) as file:
        arrays = dict(file)
    return arrays.pop("text").tobytes().decode(), arrays


def write(path: Path, text: str, **arrays: Any) -> None:
    np.savez_compressed(path, text=np.frombuffer(text.encode(), np.uint8), **arrays)


def looked_up(
    features: Mapping[str, float], rows: Mapping[str, int], table: NDArray[np.int8], unit: float
) -> tuple[Floats, Floats]:
    """The known features' values and their rows of the table, whose numbers count in `unit`."""
    known = [name for name in features if name in rows]
    values = np.array([features[name] * unit for name in known], np.float32)
    return values, table[[rows[name] for name in known]].astype(np.float32)
