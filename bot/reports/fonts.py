"""Bitstream Vera, which reportlab ships. It covers English and Spanish."""

from importlib.util import find_spec
from pathlib import Path


def font_file(bold: bool) -> Path:
    spec = find_spec("reportlab")
    return Path((spec and spec.origin) or "").with_name("fonts") / (
        "VeraBd.ttf" if bold else "Vera.ttf"
    )
