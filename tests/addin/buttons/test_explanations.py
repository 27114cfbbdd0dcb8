import pytest

from soffit_addin.buttons.session import Session
from soffit_addin.catalogue import CellError, find_function

FCD = "CONCRETE_FCD"
COLUMN = [[30.0], [3000.0], ["x"], [45.0]]
NODES, *TRUSS = find_function("STM_FORCES").example


def explained(formula, shown, made, selection=()):
    host = Session()
    host.listen()
    for name, *arguments in made:
        host.call(name, arguments)
    return host.explain(formula, shown, *selection)


@pytest.mark.parametrize(
    ("row", "shown", "said", "unsaid"),
    [
        (1, "", "This cell is sound, but other cells of the result are errors. The first is C2", '"x"'),
        (2, "#NUM!", "found 3000. See cell 'My data'!B6.", '"x"'),
        (3, "#VALUE!", "\"x\". See cell 'My data'!B7.", "3000"),
        (5, "#N/A", "beyond the result. The result is 4 rows by 1 column", "3000"),
    ],
)
def test_each_cell_of_an_array_has_its_own_reason(row, shown, said, unsaid):
    formula = f"=ROUND({FCD}('My data'!$B$5:$B$8),1)"
    message = explained(formula, shown, [(FCD, COLUMN)], (row, 3, 1, 3, 5, 1))
    assert said in message
    assert unsaid not in message


@pytest.mark.parametrize(
    ("formula", "shown", "made", "selection", "said"),
    [
        (f"={FCD}(A1:C1)", "", [(FCD, [30.0] * 3)], (2, 1, 2, 1, 1, 2), "cut short. Delete the formula, select A2:C2"),
        (f"={FCD}(A1:C1)", "#SPILL!", [(FCD, [30.0] * 3)], (2, 1, 2, 1), "1 row by 3 columns and needs A2:C2"),
        (f"=TRANSPOSE({FCD}(A1:C1))", "", [(FCD, [30.0] * 3)], (2, 1, 2, 1, 2, 1), "and the formula fills A2:A3"),
        (f"=SUM({FCD}(A1:C1))", "", [(FCD, [30.0] * 3)], (), "nothing wrong"),
        (f"={FCD}(30)*areas", "", [(FCD, 30.0)], (1, 1, 1, 1, 3, 1), "nothing wrong"),
        (f"=SUM({FCD}(grades))", "#NUM!", [(FCD, COLUMN)], (), "See row 2, column 1 of fck."),
        (f"={FCD}(A1)+{FCD}(A2)", "#NUM!", [(FCD, 30.0), (FCD, 3.0)], (), "See cell A2."),
        (f"={FCD}(A1:A2)", "#REF!", [(FCD, [[30.0], [CellError.REF]])], (2, 1, 1, 1, 2, 1), "first. See cell A2."),
        ("=DUMMY_LOAD(5,2.5,A1:C1)", "#NUM!", [("DUMMY_LOAD", 5, 2.5, [1, 2, 50])], (3, 2, 1, 1, 3, 2), "cell C1."),
        (f"={FCD}(_xludf.concrete_fctn(30))", "#NAME?", [(FCD, CellError.NAME)], (), "mean CONCRETE_FCTM"),
        ("=BEFF(5)", "#NAME?", [], (), "BEFF_MOMENT"),
        ("=SUMM(5)", "#NAME?", [], (), "misspelt or not defined"),
        (f"={FCD}(30,NATIONAL_PARAMETERS)", "#NAME?", [], (), "needs its brackets"),
        ("=ANCHORAGE_LENGTH(16,30,30,poor)", "#NAME?", [], (), "Look at: poor."),
        (f"={FCD}(30)", "", [], (), "as text"),
    ],
)  # fmt: skip
def test_causes(formula, shown, made, selection, said):
    assert said in explained(formula, shown, made, selection)


def test_a_table_s_bad_cell_is_found_past_its_header_and_blank_rows_and_the_size_is_not_blamed():
    nodes = [["id", "x", "y"], NODES[0], [None] * 3, ["B", "far", 0], NODES[2]]
    made = [("STM_FORCES", nodes, *TRUSS)]
    message = explained("=STM_FORCES(B2:D6,F2:H4,J2:L3,N2:Q2)", "#VALUE!", made, (9, 2, 8, 1, 4, 2))
    assert message.endswith('"far". See cell C5.')
