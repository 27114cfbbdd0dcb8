from dataclasses import replace

import numpy as np
import pytest
import shapely

from soffit.errors import InputError
from soffit.fe.quadrilateral import nodal_areas
from soffit.fe.recovery import cell_sides, side_keys
from soffit.plane import cross
from soffit.slab.analysis import analyse
from soffit.slab.loading import PointLoad, design_load, extent
from soffit.slab.meshing import mesh_slab
from soffit.slab.model import Column, Slab, Wall, rectangle
from support.random_slabs import irregular_slab, mixed_loads

FREE = Slab(rectangle(0, 0, 8, 6), ("free",) * 4, 0.2)
SKEW = Slab(((0, 0), (8, 0), (11, 5.196), (3, 5.196)), ("fixed", "free", "simple", "free"), 0.2)


@pytest.mark.parametrize("seed", range(15))
def test_a_random_slab_is_tiled_by_convex_cells_and_is_in_equilibrium(seed):
    slab = irregular_slab(seed)
    loading = mixed_loads(slab, seed)
    analysis = analyse(slab, loading, element_size=0.7)
    mesh, concrete = analysis.mesh, slab.polygon()
    runs = np.roll(mesh.corners, -1, axis=1) - mesh.corners
    assert (cross(runs, np.roll(runs, -1, axis=1)) > 0).all()
    assert nodal_areas(mesh.corners).sum() == pytest.approx(concrete.area, rel=1e-4)
    keys = side_keys(cell_sides(mesh.cells), len(mesh.points)).ravel()
    _, first, uses = np.unique(keys, return_index=True, return_counts=True)
    assert np.linalg.norm(runs.reshape(-1, 2)[first[uses == 1]], axis=1).sum() == pytest.approx(
        concrete.length, rel=1e-4
    )
    total = sum(load.value * extent(load, slab) for load in loading.with_self_weight(slab.thickness))
    assert analysis.applied[0] == pytest.approx(total, rel=1e-4)
    assert analysis.supported == pytest.approx(analysis.applied, rel=1e-7)


def test_column_reactions_balance_the_load_in_force_and_moment():
    columns = (
        Column("corner", 0, 0, 0.4, 0.4),
        Column("edge", 7.8, 2, 0.4, 0.6, height_below=3),
        Column("round", 2, 5, 0.5, 0.5, "round", 3, 4),
        Column("inner", 6, 5, 0.3, 0.3),
    )
    loading = replace(design_load(0), loads=(*design_load(10).loads, PointLoad("q", 50, (1.23, 2.9))))
    reactions = analyse(replace(FREE, columns=columns), loading, element_size=0.4).field.reactions[0]
    moments = reactions[:, 0] @ [(c.x, c.y) for c in columns] + reactions[:, 1:].sum(axis=0)
    assert [reactions[:, 0].sum(), *moments] == pytest.approx([530, 480 * 4 + 50 * 1.23, 480 * 3 + 50 * 2.9])
    assert reactions[0, 1:] / reactions[0, 0] == pytest.approx([0.1, 0.1])  # the quarter under the slab
    assert reactions[3, 1:] == pytest.approx([0, 0], abs=1e-9)


def test_a_section_carries_the_statical_moment_and_shear():
    """The shear along a free edge is narrower than an element, so its error only halves with the size."""
    slab = replace(FREE, edges=("free", "free", "free", "fixed"), holes=(rectangle(5, 1, 7, 2),))
    y = np.linspace(0, 6, 601)
    section = np.column_stack([np.full_like(y, 3), y])
    automatic = analyse(slab, design_load(1))
    halved = analyse(slab, design_load(1), element_size=automatic.mesh.size / 2)
    mx = np.trapezoid(automatic.at(section, automatic.field.moments[0, :, 0]), y)
    vx = [np.trapezoid(a.at(section, a.field.shears[0, :, 0]), y) for a in (automatic, halved)]
    assert mx == pytest.approx(-(30 * 2.5 - 2 * 3), rel=0.002)
    assert vx[1] == pytest.approx(28, rel=0.002)
    assert (vx[0] - 28) / (vx[1] - 28) == pytest.approx(2, rel=0.25)


def test_one_column_with_a_storey_holds_a_slab():
    slab = replace(FREE, columns=(Column("C", 3, 3, 0.5, 0.5, height_below=3),))
    assert analyse(slab, design_load(1), element_size=0.5).field.reactions[0, 0] == pytest.approx(
        [48, 48, 0], abs=1e-5
    )


PLACES = np.array([(4.0, 1.0), (7.0, 4.0), (5.5, 2.6)])


def moments_of(slab, places=PLACES):
    analysis = analyse(slab, design_load(10), element_size=0.4)
    return analysis.at(places, analysis.field.moments[0])


@pytest.mark.parametrize("start", range(4))
def test_the_winding_and_first_corner_change_nothing(start):
    order = [(start - k) % 4 for k in range(4)]
    turned = Slab(tuple(SKEW.outline[k] for k in order), tuple(SKEW.edges[k - 1] for k in order), 0.2)
    assert moments_of(turned) == pytest.approx(moments_of(SKEW), abs=1e-7)


def test_results_are_in_global_axes_even_far_from_the_origin():
    c, s = np.cos(np.radians(25)), np.sin(np.radians(25))
    turn, origin = np.array([[c, -s], [s, c]]), np.array([412_000, 6_580_000])
    slab = replace(SKEW, outline=rectangle(0, 0, 8, 5))
    moved = replace(slab, outline=tuple(map(tuple, np.array(slab.outline) @ turn.T + origin)))
    expected = turn @ moments_of(slab)[:, [[0, 2], [2, 1]]] @ turn.T
    assert moments_of(moved, PLACES @ turn.T + origin)[:, [[0, 2], [2, 1]]] == pytest.approx(
        expected, abs=1e-4
    )


def test_a_wall_on_part_of_an_edge_is_the_same_as_a_split_side():
    split = Slab(((0, 0), (3, 0), (8, 0), (8, 6), (0, 6)), ("fixed", "free", "free", "simple", "free"), 0.2)
    walled = replace(FREE, edges=("free", "free", "simple", "free"), walls=(Wall((3, 0), (0, 0), "fixed"),))
    assert moments_of(walled) == pytest.approx(moments_of(split), abs=0.003 * np.abs(moments_of(split)).max())


def test_a_fixed_wall_parts_the_slab():
    slab = replace(FREE, walls=(Wall((3, 0), (3, 6), "fixed"),))
    analysis = analyse(slab, design_load(2), nu=0)
    beside = analysis.at(np.array([(2.9999, 3), (3.0001, 3)]), analysis.field.moments[0])
    assert beside[:, 0] == pytest.approx([-9, -25], rel=0.002)


def test_line_reactions_of_a_propped_cantilever():
    slab = replace(FREE, edges=("free", "simple", "free", "fixed"), thickness=0.05)
    assert analyse(slab, design_load(1), nu=0).line_reactions[0] == pytest.approx([18, 30], rel=0.001)


def test_the_mesh_is_finer_at_a_column():
    mesh = mesh_slab(replace(FREE, outline=rectangle(0, 0, 16, 16), columns=(Column("C", 8, 8, 0.4, 0.4),)))
    over = shapely.area(mesh.tree.geometries[mesh.tree.query(shapely.box(7.81, 7.81, 8.19, 8.19))])
    assert over == pytest.approx([0.01] * 16)
    assert mesh.size == pytest.approx(0.4)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"edges": ("simple", "free", "free", "free")},
        {"walls": (Wall((1, 1), (7, 4)),)},
        {"columns": (Column("C", 4, 3, 0.4, 0.4),)},
        {"columns": tuple(Column(str(k), k, 0.7 * k, 0.4, 0.4) for k in (1, 4, 7))},
    ],
)
def test_a_slab_that_can_tip_is_refused(changes):
    with pytest.raises(InputError, match="not held"):
        analyse(replace(FREE, **changes), design_load(1), element_size=0.5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"outline": rectangle(0, 0, 8000, 6000)}, "outline: it is 8000 m across"),
        ({"outline": ((0, 0), (8, 6), (8, 0), (0, 6))}, r"cross or touch at \(4, 3\)"),
        ({"outline": ((0, 0), (8, 0), (8, 6), (0, 0))}, "row 4: the last corner repeats"),
        ({"outline": ((0, 0), (8, 0), (8, np.nan), (0, 6))}, "not a number"),
        ({"edges": ("free",)}, "each of the 4 sides"),
        ({"thickness": 200}, "thickness: expected 0.01 to 3 m"),
        ({"holes": (rectangle(7, 1, 9, 2),)}, "holes, row 1: the hole must lie inside"),
        ({"holes": (rectangle(1, 1, 2, 2), rectangle(2, 1, 3, 2))}, "holes, row 2: the hole touches"),
        ({"walls": (Wall((1, 1), (9, 1)),)}, "walls, row 1: .* leaves the slab"),
        ({"walls": (Wall((1, 1), (1, 1)),)}, "no length"),
        ({"columns": (Column("C", 9, 1, 0.4, 0.4),)}, "not under the slab"),
        ({"columns": (Column("C", 1, 1, 400, 400),)}, "0.05 to 5 m"),
        ({"columns": (Column("C", 1, 1, 0.4, 0.5, "round"),)}, "one size"),
        (
            {"columns": (Column("C", 1, 1, 0.4, 0.4), Column("C", 3, 1, 0.4, 0.4))},
            "row 2, name: .* also called C",
        ),
        ({"columns": (Column("C", 1, 1, 0.4, 0.4), Column("D", 1.2, 1, 0.4, 0.4))}, "touches"),
    ],
)
def test_bad_geometry_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        analyse(replace(FREE, **changes), design_load(1))


def test_too_fine_a_mesh_is_refused():
    with pytest.raises(InputError, match=r"element_size: 0\.01 m gives more than the limit of 200,000"):
        analyse(SKEW, design_load(1), element_size=0.01)


def test_a_sprawling_slab_is_refused_before_its_grid_is_built():
    outline = (0, 0), (400, 0), (400, 0.1), (0.1, 0.1), (0.1, 400), (0, 400)
    with pytest.raises(InputError, match="spreads so far"):
        mesh_slab(Slab(outline, ("fixed",) * 6, 0.2))
