"""The result as a PNG that reads at a glance on a phone."""

import io
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from bot.reports.drawing import MUTED, WIDTH, Drawing, Label
from bot.reports.fonts import font_file
from bot.reports.report import Report

_SCALE = 2.5
_GAP = 12
_ANCHORS = {"start": "ls", "middle": "ms", "end": "rs"}


def render(report: Report) -> bytes:
    heading = Drawing(46, "")
    size = min(17, 17 * (WIDTH - 24) * _SCALE / _font(17, True).getlength(report.title))
    heading.labels.append(Label(12, 26, report.title, size, anchor="start", bold=True))
    heading.labels.append(Label(12, 42, report.byline, 10, MUTED, "start"))
    drawings = [heading, *report.charts]
    height = sum(drawing.height + _GAP for drawing in drawings)
    image = Image.new("RGB", (round(WIDTH * _SCALE), round(height * _SCALE)), "white")
    top = 0.0
    for drawing in drawings:
        _draw(ImageDraw.Draw(image), drawing, top)
        top += drawing.height + _GAP
    png = io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()


def _draw(canvas: ImageDraw.ImageDraw, drawing: Drawing, top: float) -> None:
    def at(x: float, y: float) -> tuple[float, float]:
        return x * _SCALE, (top + y) * _SCALE

    for box in drawing.boxes:
        canvas.rectangle((at(box.x, box.y), at(box.x + box.width, box.y + box.height)), box.color)
    for stroke in drawing.strokes:
        points = [at(*point) for point in stroke.points]
        canvas.line(points, stroke.color, round(stroke.width * _SCALE), "curve")
    for label in drawing.labels:
        font = _font(label.size, label.bold)
        canvas.text(at(label.x, label.y), label.text, label.color, font, _ANCHORS[label.anchor])


@cache
def _font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_file(bold), round(size * _SCALE))
