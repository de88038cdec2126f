"""Charts as plain shapes, so that the page, the PDF and the picture show the same one.

Coordinates run right and down from the top left corner. Every mark has a label in words or
numbers: color is never the only signal.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flows.text import _, dollars
from pumping.rating import AVERAGE_RATING_PCT, GOOD_RATING_PCT, WATCH_RATING_PCT

WIDTH = 400
INK, MUTED, RULE = "#1c2b2d", "#55656a", "#c9d2d3"
TEAL, RUST = "#0f6466", "#b3401f"
_POOR, _FAIR, _GOOD = "#f2b8a2", "#f7e0a3", "#a9d8b8"
_TOP_RATING = 120
_MARGIN = 12

Anchor = Literal["start", "middle", "end"]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    color: str


class Stroke(NamedTuple):
    points: tuple[tuple[float, float], ...]
    color: str
    width: float = 1.5


class Label(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    size: float = 12
    color: str = INK
    anchor: Anchor = "middle"
    bold: bool = False


@dataclass
class Drawing:
    height: float
    description: str
    boxes: list[Box] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def gauge(
    rating_pct: float, span: tuple[float, float] | None, suspect: bool, language: str
) -> Drawing:
    def x(pct: float) -> float:
        return _MARGIN + (WIDTH - 2 * _MARGIN) * min(max(pct, 0), _TOP_RATING) / _TOP_RATING

    shown = f"{rating_pct:,.0f}%"
    about = _("Rating {rating}, against an average of 77% and a standard of 100%", rating=shown)
    drawing = Drawing(104, about.render(language))
    bands = (
        (0, WATCH_RATING_PCT, _POOR, _("get a pump test")),
        (WATCH_RATING_PCT, GOOD_RATING_PCT, _FAIR, _("fair")),
        (GOOD_RATING_PCT, _TOP_RATING, _GOOD, _("good")),
    )
    doubted = ((0, _TOP_RATING, RULE, _("not believable: check the numbers")),)
    for low, high, color, name in doubted if suspect else bands:
        drawing.boxes.append(Box(x(low), 38, x(high) - x(low) - 1, 28, color))
        drawing.labels.append(Label((x(low) + x(high)) / 2, 56, name.render(language), 11))
    for pct, name in ((AVERAGE_RATING_PCT, _("average")), (100, _("standard"))):
        drawing.strokes.append(Stroke(((x(pct), 62), (x(pct), 74)), INK))
        drawing.labels.append(Label(x(pct), 86, f"{pct}%", 12, bold=True))
        drawing.labels.append(Label(x(pct), 99, name.render(language), 11, MUTED))
    at = x(rating_pct)
    if span:
        drawing.boxes.append(Box(x(span[0]), 35, x(span[1]) - x(span[0]), 3, INK))
    drawing.strokes.append(
        Stroke(((at - 4, 28), (at, 34), (at + 4, 28), (at - 4, 28), (at, 34)), INK, 4)
    )
    drawing.strokes.append(Stroke(((at, 28), (at, 44)), INK, 3))
    drawing.labels.append(Label(min(max(at, 36), WIDTH - 36), 21, shown, 22, bold=True))
    return drawing


def cost_bars(standard: float, actual: float, language: str) -> Drawing:
    rows = (
        (_("Fuel should have cost"), standard),
        (_("It did cost"), actual),
    )
    words = [
        _("{label}: {value}", label=name, value=dollars(cost)).render(language)
        for name, cost in rows
    ]
    drawing = Drawing(88, ". ".join(words))
    scale = (WIDTH - 2 * _MARGIN) / max(standard, actual)
    for at, (text, (_name, cost)) in enumerate(zip(words, rows, strict=True)):
        top = 44 * at
        drawing.labels.append(Label(_MARGIN, top + 15, text, 13, INK, "start", bold=True))
        drawing.boxes.append(Box(_MARGIN, top + 21, min(cost, standard) * scale, 18, TEAL))
        if cost > standard:
            left = _MARGIN + standard * scale + 2
            drawing.boxes.append(
                Box(left, top + 21, max(1, (cost - standard) * scale - 2), 18, RUST)
            )
            extra = _("{excess} extra", excess=dollars(cost - standard)).render(language)
            drawing.labels.append(Label(WIDTH - _MARGIN, top + 15, extra, 13, RUST, "end", True))
    return drawing


def trend(points: list[tuple[int, float]], language: str) -> Drawing:
    """The last eight seasons, placed by year so that a gap shows."""
    points = points[-8:]
    first, last = points[0][0], points[-1][0]
    top = max(105, *(rating for _year, rating in points))
    bottom = min(70, *(rating for _year, rating in points)) - 8

    def x(year: int) -> float:
        return 40 + 260 * ((year - first) / (last - first) if last > first else 0.5)

    def y(pct: float) -> float:
        return 98 - 78 * (pct - bottom) / (top - bottom)

    drawing = Drawing(120, ", ".join(f"{year}: {rating:.0f}%" for year, rating in points))
    for pct, name in ((100, _("standard")), (AVERAGE_RATING_PCT, _("average"))):
        drawing.strokes.append(Stroke(((_MARGIN, y(pct)), (322, y(pct))), RULE, 1))
        drawing.labels.append(
            Label(326, y(pct) + 4, f"{pct}% {name.render(language)}", 9, MUTED, "start")
        )
    if len(points) > 1:
        drawing.strokes.append(Stroke(tuple((x(yr), y(pct)) for yr, pct in points), TEAL, 2.5))
    for year, rating in points:
        drawing.boxes.append(Box(x(year) - 4, y(rating) - 4, 8, 8, TEAL))
        drawing.labels.append(Label(x(year), y(rating) - 9, f"{rating:.0f}%", 12, bold=True))
        drawing.labels.append(Label(x(year), 114, str(year), 11, MUTED))
    return drawing


def histogram(counts: dict[int, int]) -> Drawing:
    """Ratings by tens, from 0 to 119 and over."""
    width, tallest = (WIDTH - 2 * _MARGIN) / 12, max(counts.values(), default=1)
    about = ", ".join(f"{count} from {low} to {low + 9}%" for low, count in sorted(counts.items()))
    drawing = Drawing(170, f"Ratings: {about or 'none yet'}")
    for low in range(0, _TOP_RATING, 10):
        left, count = _MARGIN + width * low / 10, counts.get(low, 0)
        height = 110 * count / tallest
        drawing.labels.append(Label(left, 164, str(low), 10, MUTED))
        if count:
            color = RUST if low < WATCH_RATING_PCT else TEAL
            drawing.boxes.append(Box(left + 1, 150 - height, width - 2, height, color))
            drawing.labels.append(Label(left + width / 2 - 3, 146 - height, f"{count:,}", 9))
    average = _MARGIN + width * AVERAGE_RATING_PCT / 10
    drawing.strokes.append(Stroke(((_MARGIN, 150), (WIDTH - _MARGIN, 150)), MUTED, 1))
    drawing.strokes.append(Stroke(((average, 18), (average, 150)), INK))
    drawing.labels.append(Label(average, 12, "77% average of tested pumps", 11, bold=True))
    return drawing
