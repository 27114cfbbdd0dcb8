"""Names in an export and in the import's tables, and the tables of ETABS."""

import numpy as np
import pytest

from soffit.errors import InputError
from soffit_workbooks.slab.importing.load import import_moments
from support.exports import import_inputs, navier_plate

PLATE = navier_plate(loads=(6.0, 4.0))
HEADER = ["surface", "case", "x [m]", "y [m]", "mx [kNm/m]", "my [kNm/m]", "mxy [kNm/m]"]


def rows(name, case=0, surface="P1"):
    return [[surface, name, *values] for values in np.c_[PLATE.points, PLATE.moments[case]].tolist()]


def read(results, **given):
    return import_moments(import_inputs(import_results=results, **given))


@pytest.mark.parametrize("second", ["ULS1", "uls 01"])
def test_spellings_of_a_combination_and_of_its_cases_are_one(second):
    listed = [("ULS 1", "ULS", "g1", 1.35), (second, "ULS", "Q 02", 1.5)]
    table = [HEADER, *rows("G 1"), *rows("Q2 (C)", 1)]
    field = read(table, import_cases="combined as listed", import_combinations=listed).field
    np.testing.assert_allclose(field.moments, [1.35 * PLATE.moments[0] + 1.5 * PLATE.moments[1]])


def test_spellings_of_a_case_in_the_export_are_one():
    found = read([HEADER, *rows("ULS 1")[:50], *rows("uls1")[50:]])
    assert found.case_names == ("ULS 1",)
    np.testing.assert_allclose(found.field.moments, PLATE.moments[:1])
    with pytest.raises(InputError, match=r"ULS 1.*uls1 are taken as one case"):
        read([HEADER, *rows("ULS 1"), *rows("uls1", 1)])


def test_a_surface_is_not_taken_for_one_with_the_same_digits():
    table = [HEADER, *rows("ULS", 0, "P1-12"), *rows("ULS", 1, "P11-2")]
    np.testing.assert_allclose(read(table, import_surfaces="p01-12").field.moments, PLATE.moments[:1])


@pytest.mark.parametrize("joint", ["Element Name", "ElmName"])
def test_etabs_tables_are_joined_by_the_names_of_their_joint_elements(joint):
    keys = ["Story", "Shell Object", "Unique Name", "Shell Element", "Joint", "Output Case", "Case Type"]
    results = [
        ["TABLE:  Element Forces - Area Shells"],
        [*keys, "Step Number", "M11", "M22", "M12"],
        [*[None] * 8, *["kN-m/m"] * 3],
        *(
            [
                "Story1",
                "F1",
                7,
                f"7-{at}",
                f"~{node}",
                "ULS",
                "Combination",
                step + 1,
                *moments[node].tolist(),
            ]
            for step, moments in enumerate(PLATE.moments)
            for at, corners in enumerate(PLATE.cells.tolist())
            for node in corners
        ),
    ]
    nodes = [
        ["TABLE:  Objects and Elements - Joints"],
        ["Story", joint, "Object Type", "Object Label", "Object Name", "Global X", "Global Y", "Global Z"],
        [*[None] * 5, "mm", "mm", "mm"],
        ["Base", 1, "Joint", 1, 1, 0, 0, 0],
        *(["Story1", f"~{at:03}", "Shell", "F1", 7, *xy, 3000] for at, xy in enumerate(1000 * PLATE.points)),
    ]
    found = read(results, import_nodes=nodes)
    order = np.lexsort(found.field.points.round(6).T)
    np.testing.assert_allclose(found.field.points[order], PLATE.points, atol=1e-12)
    np.testing.assert_allclose(found.field.moments[:, order], PLATE.moments, atol=1e-12)
    assert (found.results.blocks[0].heading.program, len(found.field.cells)) == ("ETABS", len(PLATE.cells))


def test_a_title_that_pandas_has_saved_still_names_its_case():
    title = ["Combination: ULS 1", "Unnamed: 1", "Unnamed: 2"]
    assert read([title, HEADER[2:], *(row[2:] for row in rows(""))]).case_names == ("ULS 1",)
