"""The bars as a DXF drawing, full size in mm on the slab's own coordinates.

Each layer of bars has two drawing layers: one with every bar, and one with the typical bars and their labels.
It also has a sheet that shows only the typical bars.
"""

import io
import re
from collections.abc import Sequence
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf.enums import TextEntityAlignment

from soffit.slab.model import Slab
from soffit.slab.punching.model import ColumnCheck
from soffit.slab.schedule.model import LINKS, PLACES, Schedule
from soffit.types import Array
from soffit_workbooks.slab.schedule.pen import COLOURS, MM, STYLE, Pen, bar_layer, label_layer

_SCALES = (20, 25, 50, 75, 100, 150, 200, 250, 500, 1000, 2000)
_PAPER = (841, 594)  # A1
_VIEW = (801, 534)
_TEXT_HEIGHT = 2.5  # mm on paper
# Arial has no Korean, Chinese or Japanese.
_ASIAN_STYLES = {
    "SOFFIT-KOREAN": ("[\u1100-\u11ff\u3130-\u318f\uac00-\ud7af]", "malgun.ttf"),
    "SOFFIT-CJK": ("[\u3000-\u9fff\uff00-\uffef]", "msyh.ttc"),
}


def dxf_bytes(slab: Slab, schedule: Schedule, punching: Sequence[ColumnCheck] = ()) -> bytes:
    document = ezdxf.new("R2010", units=ezdxf.units.MM)  # type: ignore[attr-defined]
    document.styles.add(STYLE["style"], font="arial.ttf")
    corners = MM * np.reshape(slab.bounds, (2, 2))
    centre, size = corners.mean(axis=0), 1.1 * np.ptp(corners, axis=0)
    scale = next((scale for scale in _SCALES if (size / scale <= _VIEW).all()), _SCALES[-1])
    space, height = document.modelspace(), _TEXT_HEIGHT * scale
    for name in ("SLAB", "SUPPORTS"):
        document.layers.add(name, color=7, lineweight=50 if name == "SLAB" else 25)
    _draw_concrete(space, slab, height)
    for place in PLACES:
        document.layers.add(bar_layer(place), color=COLOURS[place], lineweight=13)
        document.layers.add(label_layer(place), color=7, lineweight=35)
        pen = Pen(space, slab, place, height)
        groups = [group for group in schedule.groups if group.layer == place]
        linked = [check for check in punching if check.links and place == LINKS]
        pen.draw_bars(groups, schedule)
        for check in linked:
            pen.draw_links(check, schedule.link_marks.get(check.column.name, ""))
        if groups or linked:
            _add_sheet(document, place, centre, scale)
    if len(document.layouts) > 2:
        document.layouts.delete("Layout1")
    document.set_modelspace_vport(size.max(), tuple(centre))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()


def _literal(text: str) -> str:
    """A user's text, in which CAD programs must find no control codes, escapes or fields."""
    flat = " ".join(text.split()).replace("^", "^ ").replace("\\", "\\U+005C")
    return flat.replace("%", "%%%")[:250]


def _style_for(document: Any, text: str) -> dict[str, str]:
    """A DXF names its fonts and does not hold them, so these are fonts that every Windows PC has."""
    for name, (script, font) in _ASIAN_STYLES.items():
        if re.search(script, text):
            if name not in document.styles:
                document.styles.add(name, font=font)
            return {"style": name}
    return STYLE


def _draw_concrete(space: Any, slab: Slab, height: float) -> None:
    for ring in (slab.outline, *slab.holes):
        space.add_lwpolyline(MM * np.array(ring), close=True, dxfattribs={"layer": "SLAB"})
    supports = {"layer": "SUPPORTS"}
    for wall in slab.walls:
        line = shapely.LineString([wall.start, wall.end])
        drawn = line.buffer(wall.thickness / 2, cap_style="flat").exterior if wall.thickness else line
        space.add_lwpolyline(MM * np.array(drawn.coords), dxfattribs=supports)
    for column in slab.columns:
        if column.shape == "round":
            space.add_circle((MM * column.x, MM * column.y), MM * column.size_x / 2, dxfattribs=supports)
        else:
            space.add_lwpolyline(MM * np.array(column.ring()), close=True, dxfattribs=supports)
        style = _style_for(space.doc, column.name)
        name = space.add_text(
            _literal(column.name), height=min(height, 300 * column.size_y), dxfattribs=supports | style
        )
        name.set_placement((MM * column.x, MM * column.y), align=TextEntityAlignment.MIDDLE_CENTER)


def _add_sheet(document: Any, place: str, centre: Array, scale: int) -> None:
    layout = document.layouts.new(place.capitalize())
    layout.page_setup(size=_PAPER, margins=(0, 0, 0, 0), units="mm")
    viewport = layout.add_viewport((_PAPER[0] / 2, 40 + _VIEW[1] / 2), _VIEW, tuple(centre), _VIEW[1] * scale)
    shown = {label_layer(place), bar_layer(LINKS) if place == LINKS else ""}
    names = (name(other) for other in PLACES for name in (bar_layer, label_layer))
    viewport.frozen_layers = [name for name in names if name not in shown]
    key = "" if place == LINKS else "     Labels: count Ødiameter-mark-spacing, in mm"
    layout.add_text(
        f"{place.capitalize()}     1:{scale} on A1{key}", height=5, dxfattribs=STYLE
    ).set_placement((20, 20))
