"""Drawings for workbooks. Figures are made without pyplot, so there is no global state and no window."""

import io
from typing import TYPE_CHECKING, Any

from soffit.plane import Point
from soffit_workbooks.xlsx.page import FIGURE_WIDTH, Picture
from soffit_workbooks.xlsx.styles import ACCENT

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.text import Text
    from matplotlib.transforms import Bbox

_SCREEN_DPI = 96
_SHARPNESS = 1.75  # image pixels per screen pixel, so that print stays crisp
TALLEST_FIGURE = 1100
_NOTE_HEIGHT = 0.2  # inches
_NO_FONT = "This PC has no font for some names, so their characters are shown as Unicode numbers."


def new_figure(height: int, width: int = FIGURE_WIDTH) -> "Figure":
    """A figure of this size in screen pixels. Text of 8 to 10 pt matches the sheet."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    size = min(width, FIGURE_WIDTH) / _SCREEN_DPI, min(height, TALLEST_FIGURE) / _SCREEN_DPI
    figure = Figure(figsize=size, dpi=_SCREEN_DPI)
    FigureCanvasAgg(figure)
    return figure


def picture(figure: "Figure", description: str) -> Picture:
    """The figure as it goes on a sheet. `description` is its text for screen readers."""
    stream, dpi = io.BytesIO(), _SCREEN_DPI * _SHARPNESS
    options: dict[str, Any] = {"dpi": dpi, "pil_kwargs": {"compress_level": 4, "dpi": (dpi, dpi)}}
    if not _lettered(figure):
        frame = _add_note(figure, _NO_FONT)
        options |= {"bbox_inches": frame, "dpi": dpi * figure.get_figheight() / frame.height}
    figure.savefig(stream, format="png", facecolor="white", metadata={"Software": None}, **options)
    width, height = figure.get_size_inches() * _SCREEN_DPI
    return Picture(stream.getvalue(), round(width), round(height), description)


def legible(label: "Text") -> None:
    """Gives a label its fonts before it is measured. `picture` does so for all the others."""
    from soffit_workbooks.fonts import make_legible

    make_legible(label)


def _lettered(figure: "Figure") -> bool:
    """Gives each label its fonts, and says whether this PC had them all."""
    from matplotlib.text import Text

    from soffit_workbooks.fonts import CODE_OPEN, make_legible

    # Looking into an axis would make all its ticks, which is slow, and they hold only numbers.
    labels: list[Text] = list(figure.texts)
    legends = list(figure.legends)
    for axes in figure.axes:
        labels += [child for child in axes.get_children() if isinstance(child, Text)]
        labels += [axes.xaxis.label, axes.yaxis.label]
        legends += filter(None, [axes.get_legend()])
    labels += [label for legend in legends for label in legend.get_texts()]
    for label in labels:
        make_legible(label)
    return not any(CODE_OPEN in label.get_text() for label in labels)


def _add_note(figure: "Figure", note: str) -> "Bbox":
    """Writes a line above the figure. The frame keeps the figure's shape, so the sheet is the same on any PC."""
    from matplotlib.transforms import Bbox

    width, height = figure.get_size_inches()
    more = _NOTE_HEIGHT / height
    figure.text(0.5, 1 + more / 2, note, ha="center", va="center", fontsize=9)
    return Bbox.from_extents(-width * more / 2, 0, width * (1 + more / 2), height + _NOTE_HEIGHT)


def dimension_line(axes: Any, start: Point, end: Point) -> None:
    arrow = {
        "arrowstyle": "<|-|>",
        "color": ACCENT,
        "lw": 0.8,
        "shrinkA": 0,
        "shrinkB": 0,
        "mutation_scale": 7,
    }
    axes.annotate("", start, end, arrowprops=arrow, annotation_clip=False)


def dimension(axes: Any, start: Point, end: Point, text: str) -> None:
    """A dimension line, with its text above it, or to its right if it is upright."""
    dimension_line(axes, start, end)
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    offset, across, up = ((4, 0), "left", "center") if start[0] == end[0] else ((0, 1), "center", "bottom")
    axes.annotate(
        text,
        middle,
        offset,
        textcoords="offset points",
        ha=across,
        va=up,
        color=ACCENT,
        annotation_clip=False,
    )


def literal(text: str) -> str:
    """A user's text, which matplotlib must not read as mathematics."""
    return text.replace("$", r"\$")
