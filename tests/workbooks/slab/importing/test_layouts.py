"""Each layout: our own field out and in again, and short tables typed as the programs write them."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.slab.analysis import analyse
from soffit.slab.examples import EXAMPLES
from soffit.slab.importing.conventions import Convention
from soffit_workbooks.slab.importing.collating import CENTRE, ENVELOPE, NO_VALUE, OTHER_TABLE
from soffit_workbooks.slab.importing.load import import_moments
from soffit_workbooks.slab.importing.writers import LAYOUTS, export_files, tables
from support.exports import as_listed, import_files, import_inputs, navier_plate

SAMPLES = Path(__file__).resolve().parents[5] / "shared" / "samples" / "femdesign"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the public sample files are not here")
WITH_ELEMENTS = ("FEM-Design", "SAP2000")


def own_field(example):
    field = analyse(EXAMPLES[example].slab, EXAMPLES[example].loading, element_size=1.2).field
    return replace(field, cases=field.cases[:2], moments=field.moments[:2], shears=field.shears[:2])


@pytest.fixture(scope="module")
def holed():
    return own_field("hole")


def assert_same_field(found, field, with_cells):
    """Points may come in another order."""
    ours, theirs = (np.lexsort(np.c_[f.moments[0], f.shears[0], f.points].round(6).T) for f in (found, field))
    assert found.cases == field.cases
    np.testing.assert_allclose(found.points[ours], field.points[theirs], atol=1e-12)
    np.testing.assert_allclose(found.moments[:, ours], field.moments[:, theirs], atol=1e-9)
    np.testing.assert_allclose(found.shears[:, ours], field.shears[:, theirs], atol=1e-9)
    assert (found.cells is not None) == with_cells
    if with_cells:
        corners = np.sort(np.argsort(ours)[found.cells]), np.sort(np.argsort(theirs)[field.cells])
        np.testing.assert_array_equal(*corners)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_our_results_come_back_the_same(layout, holed, tmp_path):
    imported = import_files(tmp_path, *export_files(holed, layout).values(), slab=EXAMPLES["hole"].slab)
    assert_same_field(imported.field, holed, layout in WITH_ELEMENTS)
    assert imported.results.blocks[0].heading.program == layout
    assert imported.signs.sign == imported.signs.shear.verdict == "agrees"
    assert imported.warnings == ()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_pasted_in_other_signs_and_axes_they_come_back_too(layout, holed):
    written = tables(holed, layout, Convention(sagging=-1, twist=-1, angle=30, shear=(1, -1)))
    inputs = import_inputs(
        import_results=[row for rows in written.values() for row in rows],
        import_sign="sagging negative",
        import_twist="opposite",
        import_angle=30,
    )
    assert_same_field(import_moments(inputs).field, holed, layout in WITH_ELEMENTS)


def test_the_two_sides_of_a_wall_stay_apart_where_there_are_elements(tmp_path):
    field = own_field("l-floor")
    assert len(np.unique(field.points, axis=0)) < len(field.points)
    assert_same_field(import_files(tmp_path, *export_files(field, "FEM-Design").values()).field, field, True)
    joined = import_files(tmp_path, *export_files(field, "plain table").values()).field
    assert len(joined.points) == len(np.unique(field.points, axis=0))
    assert joined.moments[..., :2].min() == field.moments[..., :2].min()


def test_the_order_of_rows_and_of_an_elements_nodes_does_not_matter():
    field = navier_plate()
    results, nodes = map(list, tables(field, "SAP2000").values())
    data = [results[3 + at] for at in np.random.default_rng(1).permutation(len(results) - 3)]
    found = import_moments(import_inputs(import_results=results[:3] + data, import_nodes=nodes)).field
    x, y = np.moveaxis(found.points[found.cells], -1, 0)
    areas = (x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1)).sum(axis=1) / 2
    np.testing.assert_allclose(areas, 0.25)
    np.testing.assert_allclose(found.moments[0, np.lexsort(found.points.T)], field.moments[0], atol=1e-12)


ROBOT = """Panel/Node/Case;MXX (kipft/ft);MYY (kipft/ft);MXY (kipft/ft)\r
 7/ 214/ 3 (C);-1,00;-2,00;0,50\r
 7/ 214/ ULS+;-9,00;-9,00;9,00\r
 7/ 215*/ 3 (C);-3,00;-4,00;0,25\r
 7/ 216/ 3 (C);-5,00;-6,00;0,0\r
"""
ROBOT_NODES = """Węzeł;X (ft);Y (ft);Z (ft);Podpora
 214;0,0;0,0;0,0;
 215;10,00;0,0;0,0;Pin
 216;0,0;10,00;0,0;
*
"""


@pytest.mark.parametrize("node", ["Węzeł", "Wezel"])
def test_robot(node, tmp_path):
    files = ROBOT.encode("utf-16"), ROBOT_NODES.replace("Węzeł", node).encode("cp1250")
    imported = import_files(tmp_path, *files, import_sign="sagging negative")
    np.testing.assert_allclose(imported.field.points, [[0, 0], [3.048, 0], [0, 3.048]])
    np.testing.assert_allclose(imported.field.moments[0, 0], [4.448222, 8.896443, -2.224111], rtol=1e-6)
    assert imported.case_names == ("3 (C)",)
    assert imported.results.scanner.skipped == {ENVELOPE: 1}


RFEM = [
    ["Fläche", "Raster-", "Rasterpunkt-Koordinaten [m]", None, None, "Momente [kNm/m]", None, None],
    ["Nr.", "Punkt", "X", "Y", "Z", "mx", "my", "mxy"],
    [1, 1, 0, 0, 3, "1,50", 2.5, 0],
    [None, 2, 1, 0, 3, -4, 3, "0,10"],
    [None, 3, 0, 1, 3, "-", "-", "-"],
    [None, None, None, None, None, None, None, None],
    [2, 1, 1, 0, 3, -6, 3, 0.1],
    [None, 2, 1, 1, 3, 1, 1, 1],
]


def rfem_workbook(path):
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        for name in ("LK1 - 4.15 Flächen", "LK2 - 4.15 Flächen", "EK1 - 4.15 Flächen"):
            sheet = book.add_worksheet(name)
            for at, row in enumerate(RFEM):
                sheet.write_row(at, 0, row)
    return path


def assert_rfem(path):
    imported = import_moments(import_inputs(import_file=f'"{path}"'))
    assert imported.case_names == ("LK1", "LK2")
    assert imported.field.moments[1].tolist() == [[1.5, 2.5, 0], [-6, 3, 0.1], [1, 1, 1]]
    assert imported.results.scanner.skipped == {NO_VALUE: 2, ENVELOPE: 5}


def test_rfem_keeps_the_greater_moment_where_surfaces_meet(tmp_path):
    assert_rfem(rfem_workbook(tmp_path / "Fläche å.xlsx"))


@pytest.mark.libreoffice
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice writes the .xls")
def test_rfem_as_xls(tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xls", "--outdir", tmp_path, rfem_workbook(tmp_path / "a.xlsx")]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=120)
    assert_rfem(tmp_path / "a.xls")


SAP = (
    """TABLE:  Element Forces - Area Shells
Area,AreaElem,ShellType,Joint,OutputCase,CaseType,StepType,StepNum,F11,M11,M22,M12,MMax
Text,Text,Text,Text,Text,Text,Text,Unitless,N/mm,N-mm/mm,N-mm/mm,N-mm/mm,N-mm/mm
"""
    + "".join(
        f"1,1-1,Shell-Thin,{joint},{case},50,{step * 1000},2000,0.5,9\n"
        for step, case in enumerate(
            ("ENV,Combination,Max,", "Truck,LinStatic,Step,1", "Truck,LinStatic,Step,2")
        )
        for joint in ("1", "2", "~3")
    )
    + """
TABLE:  Joint Reactions
Joint,OutputCase,F1,F2,F3
Text,Text,N,N,N
1,Truck,0,0,12

TABLE:  Objects And Elements - Joints
JointElem,JointObject,GlobalX,GlobalY,GlobalZ
Text,Text,mm,mm,mm
1,1,0,0,0
2,2,2000,0,0
~3,,0,2000,0
"""
)


def test_sap2000(tmp_path):
    imported = import_files(tmp_path, SAP, **as_listed("Truck, step 1", "Truck, step 2"))
    assert imported.case_names == ("Truck, step 1", "Truck, step 2")
    np.testing.assert_allclose(imported.field.moments[:, 0], [[1, 2, 5e-4], [2, 2, 5e-4]])
    assert sorted(imported.field.cells[0, :3]) == [0, 1, 2]
    assert imported.field.cells[0, 3] == imported.field.cells[0, 2]
    assert imported.results.scanner.skipped == {ENVELOPE: 3, OTHER_TABLE: 1}
    assert (round(imported.tension), imported.neglected_tension) == (50, 10)


def test_fem_design_with_blank_ids_and_a_title_for_each_case(tmp_path):
    table = """Shells, Internal forces - Load comb.: {1}
ID|Elem|Node|Mx'|My'|Mx'y'
[-]|[-]|[-]|[kNm/m]|[kNm/m]|[kNm/m]
P.1.1|1|1|{0}|0|0
||2|4|0|0
||3|1|0|0
||-|9|9|9
|2|2|6|0|0
||3|1|0|0
||4|1|0|0

""".replace("|", "\t")
    nodes = "Nodes\nNo.\tx\ty\tz\n[-]\t[m]\t[m]\t[m]\n1\t0\t0\t0\n2\t1\t0\t0\n3\t0\t1\t0\n4\t1\t1\t0\n"
    imported = import_files(tmp_path, table.format(1, "6.10a") + table.format(2, "6.10b") + nodes)
    assert imported.case_names == ("6.10a", "6.10b")
    assert imported.field.moments[..., 0].tolist() == [[1, 5, 1, 1], [2, 5, 1, 1]]
    assert imported.scatter == 1
    assert imported.results.scanner.skipped == {CENTRE: 2}


@needs_samples
def test_sample_forces_are_in_nmm_per_mm(tmp_path):
    """The samples are from different models, so these nodes are made up: a square for each element."""
    forces = (SAMPLES / "shell_internal_forces.txt").read_text()
    nodes = [row.split("\t")[2] for row in forces.splitlines()[3:] if row.split("\t")[2] != "-"]
    square = (0, 0), (1, 0), (1, 1), (0, 1)
    lines = [
        f"{node};{2 * (at // 4) + square[at % 4][0]};{square[at % 4][1]}" for at, node in enumerate(nodes)
    ]
    imported = import_files(tmp_path, forces, "\n".join(["No.;x [m];y [m]", *lines]), **as_listed("DL"))
    np.testing.assert_allclose(imported.field.moments[0, 0], [-0.629687, -0.456883, -0.497180])
    assert imported.case_names == ("DL",)
    assert len(imported.field.points) == 27
    assert imported.results.scanner.skipped == {CENTRE: 6}


@needs_samples
def test_sample_nodes_place_results(tmp_path):
    results = "Node;mx [kNm/m];my [kNm/m];mxy [kNm/m]\n1;1;0;0\n2;1;0;0\n42;1;0;0"
    imported = import_files(tmp_path, results, (SAMPLES / "finite-elements-nodes.csv").read_bytes())
    assert imported.field.points.tolist() == [[4.191, 6.199], [4.191, 10.743], [10.678, 10.743]]


@needs_samples
@pytest.mark.parametrize(
    ("results", "nodes", "cause"),
    [
        ("shell_crack_width.txt", None, "Crack width.*another kind of table.*Width 1"),
        ("finite-elements-nodes.csv", None, "only the coordinates of nodes"),
        ("shell_internal_forces.txt", None, "node numbers but no coordinates"),
        ("shell_internal_forces.txt", "finite-elements-nodes.csv", "line 4: node 128 has no coordinates"),
    ],
)
def test_samples_that_cannot_be_used_say_why(results, nodes, cause):
    with pytest.raises(InputError, match=cause):
        import_moments(import_inputs(import_file=results, import_nodes_file=nodes), folder=SAMPLES)
