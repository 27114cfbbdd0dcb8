import io
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import bbox

from soffit.eurocode import RECOMMENDED
from soffit.slab.reinforcement.bars import BarGroup
from soffit.slab.schedule import bar_schedule
from soffit_workbooks.slab.schedule.dxf import dxf_bytes
from support.punching import floor_of_every_kind

GROUPS = (
    BarGroup("1", "bottom x", "mesh", 12, (0.03, 0.1), (11.83, 0.1), (0, 0.2), 40, (200,), (), 48),
    BarGroup("2", "bottom y", "mesh", 12, (0.1, 0.03), (0.1, 6.03), (0.2, 0), 30),
    BarGroup("3", "top x", "added", 20, (3.5, 4), (6.5, 4), (0, 0.15), 14, (), (220, 500), 140),
    BarGroup("4", "top y", "trimmer", 12, (9, 9), (12.6, 13.8)),
)


@pytest.fixture(scope="module")
def floor():
    slab, checks = floor_of_every_kind()
    return slab, bar_schedule(GROUPS, RECOMMENDED, checks), checks


def read(content):
    return ezdxf.read(io.StringIO(content.decode()))


def test_the_drawing_holds_every_bar_full_size_on_its_layer(floor):
    document = read(dxf_bytes(*floor))
    space = document.modelspace()
    assert not document.audit().has_errors
    assert document.units == ezdxf.units.MM
    for group, layer in zip(GROUPS, ("BOTTOM-X", "BOTTOM-Y", "TOP-X", "TOP-Y"), strict=True):
        drawn = [(line.dxf.start.vec2, line.dxf.end.vec2) for line in space.query(f'*[layer=="{layer}"]')]
        assert np.array(drawn) == pytest.approx(1000 * group.lines())
    assert len(space.query('CIRCLE[layer=="LINKS"]')) == sum(
        check.links.count for check in floor[2] if check.links
    )
    assert "40 Ø12-01-200" in [text.dxf.text for text in space.query("TEXT")]
    frozen = document.layouts.get("Top x").viewports()[-1].frozen_layers
    assert "BOTTOM-X-LABELS" in frozen
    assert "TOP-X-LABELS" not in frozen


def test_crowded_bars_share_labels_that_do_not_collide(floor):
    trimmers = [
        BarGroup("T", "top x", "trimmer", size, (4, y), (5.5, y))
        for size, y in ((12, 8.0), (12, 8.08), (16, 8.16), (10, 8.24), (20, 8.32), (12, 8.8), (12, 8.88))
    ]
    space = read(dxf_bytes(floor[0], bar_schedule(trimmers, RECOMMENDED))).modelspace()
    labels = space.query('TEXT[layer=="TOP-X-LABELS"]')
    assert sorted(label.dxf.text[:5] for label in labels) == ["1 Ø10", "1 Ø16", "1 Ø20", "2 Ø12", "2 Ø12"]
    boxes = [shapely.MultiPoint(list(map(tuple, bbox.extents([label])))).envelope for label in labels]
    assert shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))
    bars = shapely.linestrings([1000 * bar.lines()[0] for bar in trimmers])
    assert not shapely.intersects(shapely.union_all(boxes), bars).any()


@pytest.mark.parametrize(
    ("name", "font"), [("柱一", "msyh.ttc"), ("기둥", "malgun.ttf"), ("Колонна", "arial.ttf")]
)
def test_a_name_has_a_font_with_its_letters(floor, name, font):
    slab = replace(floor[0], columns=(replace(floor[0].columns[0], name=name),))
    document = read(dxf_bytes(slab, bar_schedule(GROUPS[:1], RECOMMENDED)))
    (text,) = document.modelspace().query('TEXT[layer=="SUPPORTS"]')
    assert (text.dxf.text, document.styles.get(text.dxf.style).dxf.font) == (name, font)


def test_a_name_cannot_break_the_drawing(floor):
    slab, schedule, _ = floor
    column = replace(slab.columns[0], name="Å\n0\nEOF %%c")
    texts = (
        read(dxf_bytes(replace(slab, columns=(column,)), schedule))
        .modelspace()
        .query('TEXT[layer=="SUPPORTS"]')
    )
    assert [text.dxf.text for text in texts] == ["Å 0 EOF %%%%%%c"]
