import openpyxl
import pytest

from soffit.slab.model import rectangle
from soffit_workbooks.calc.assembly import calc_bytes
from soffit_workbooks.national import list_parameters
from soffit_workbooks.slab.punching import write_punching
from support.punching import checked, empty_book, floor_of_every_kind, slab_with
from support.workbooks import edited, file_faults, mismatches, recalculated, values


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    slab, checks = floor_of_every_kind()
    book = empty_book()
    write_punching(book, slab, checks)
    list_parameters(book)
    path = tmp_path_factory.mktemp("punching") / "calc.xlsx"
    path.write_bytes(calc_bytes(book))
    return path, book, checks


def value_beside(cells, sheet, words, column="D"):
    (place,) = (place for place, value in cells.items() if place.startswith(f"{sheet}!A") and value == words)
    return cells.get(place.replace("!A", f"!{column}"))


def rows_of(book, check):
    name = check.column.name
    return [
        row
        for row in book.checks
        if row.verdict_cell.sheet == f"Punching {name}" or row.description.startswith(f"Column {name},")
    ]


def cells_of(book, sheet):
    page = next(one for one in book.sheets if one.name == sheet).finish()
    return {page.cells[row, 0].value: cell for (row, column), cell in page.cells.items() if column == 3}


@pytest.mark.parametrize("shape", ["rectangular", "round"])
@pytest.mark.parametrize(
    ("x", "y", "reaction", "clause"),
    [
        (0.2, 10, (250, 200, -90), "(6.44)"),
        (10, 19.7, (200, 40, 60), "(6.39)"),
        (0.2, 0.2, (100, 170, 30), "(6.46)"),
        (0.2, 0.2, (60, -10, 30), "(6.39)"),
    ],
)
def test_beta_is_a_formula_and_the_sheets_agree_with_the_engine(shape, x, y, reaction, clause):
    slab, book = slab_with(x, y, shape=shape), empty_book()
    check = checked(slab, reaction)
    write_punching(book, slab, [check])
    beta = cells_of(book, "Punching C1")["Factor from the moments"]
    assert (check.action.clause, beta.formula[:1]) == (clause, "=")
    assert beta.value == pytest.approx(check.action.beta_from_moments, rel=2e-4)
    assert max(row.utilisation or 0 for row in book.checks) == pytest.approx(check.utilisation, rel=2e-4)
    assert ({row.verdict for row in book.checks} == {"OK"}) == check.passes


def test_a_slab_inside_the_perimeter_neither_passes_nor_fails():
    slab, book = slab_with(0.6, 0.6, outline=rectangle(0, 0, 1.2, 1.2)), empty_book()
    write_punching(book, slab, [checked(slab, (300, 5, 0))])
    assert {check.verdict for check in book.checks} == {"OK", "not checked"}


def test_each_sheet_reaches_the_verdict_and_utilisation_of_the_engine(written):
    _, book, checks = written
    assert [check.outcome for check in checks] == [
        "no links",
        "links",
        "links",
        "links",
        "thicken the slab",
        "not checked",
    ]
    for check in checks:
        rows = rows_of(book, check)
        assert ({row.verdict for row in rows} == {"OK"}) == check.passes
        if check.action:
            assert max(row.utilisation or 0 for row in rows) == pytest.approx(check.utilisation, rel=2e-4)
    assert len(book.checks) == sum(len(check.checks) for check in checks)


def test_the_file_is_valid_and_a_name_stays_text(written):
    assert file_faults(written[0]) == []
    assert "=hole $1" in values(written[0]).values()


def test_each_column_prints_on_one_page(written):
    sheets = [sheet for sheet in openpyxl.load_workbook(written[0]) if sheet.title.startswith("Punching ")]
    assert [len(sheet.row_breaks.brk) for sheet in sheets] == [0] * 6


def test_a_column_with_no_perimeter_left_fails():
    ring = [(9, 9, 11, 9.5), (9, 10.5, 11, 11), (8.3, 9, 8.9, 11), (11.1, 9, 11.7, 11)]
    slab, book = slab_with(holes=tuple(rectangle(*hole) for hole in ring)), empty_book()
    write_punching(book, slab, [checked(slab, (300, 20, 0))])
    assert {check.verdict for check in book.checks} == {"FAILS"}


@pytest.mark.libreoffice
def test_the_formulas_follow_an_edit_and_the_basis_marks_an_override(written):
    path = written[0]
    same, changed = recalculated(
        path, edited(path, path.with_name("edited.xlsx"), {"fck": 40, "gamma_c": 1.2})
    )
    assert mismatches(path, same) == {}
    before, after = values(path), values(changed)
    strength = 0.18 / 1.2 * (1 + 0.8**0.5) * 40 ** (1 / 3)
    assert value_beside(after, "Punching edge", "Strength without links") == pytest.approx(strength)
    marks = [value_beside(cells, "Basis", "Partial factor for concrete", "F") for cells in (before, after)]
    assert marks == [None, "overridden"]
