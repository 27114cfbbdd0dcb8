import pytest

from soffit.rebar.cutting import cutting_list
from soffit.rebar.schedule import schedule_bars
from soffit.tracing import value_of
from soffit_workbooks.analysis import Job
from soffit_workbooks.calc.assembly import calc_bytes
from soffit_workbooks.inputs.form import Form
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.inputs.values import filled
from soffit_workbooks.national import MATERIALS
from soffit_workbooks.rebar import write_schedule
from support.beam_bars import beam_schedule
from support.workbooks import file_faults, values


def empty_book():
    return Job("Beam", Stamp("beam")).book(filled(Form((MATERIALS,))))


def test_the_sheets_of_a_beam_add_up_in_a_second_evaluator(tmp_path):
    schedule, book, path = beam_schedule(), empty_book(), tmp_path / "calc.xlsx"
    cutting = cutting_list(schedule)
    assert value_of(write_schedule(book, schedule, cutting)) == pytest.approx(schedule.mass)
    path.write_bytes(calc_bytes(book))
    assert file_faults(path) == []
    cells = values(path)
    totals = [value for place, value in cells.items() if place.startswith("Steel totals")]
    assert pytest.approx(cutting.waste_mass) in totals
    assert pytest.approx(cutting.stock_mass) in totals
    shown = [value for place, value in cells.items() if place.startswith("Bar schedule")]
    assert {"Top at B1", 11946, 3486, 1687} <= set(shown)
    (formula,) = (text for text in shown if str(text).startswith("L ="))
    assert "Σlegs − bends·" in formula


def test_an_empty_schedule_and_a_bar_too_long_to_cut_are_written():
    for schedule, warnings in ((schedule_bars([]), 0), (beam_schedule(), 1)):
        book = empty_book()
        mass = write_schedule(book, schedule, cutting_list(schedule, 6000))
        assert value_of(mass) == pytest.approx(schedule.mass)
        assert len(book.warnings) == warnings
