"""The deck's entry points."""

from typing import Any

from soffit.checks import Result, design
from soffit.deck.design.traced import TracedDeck
from soffit.deck.study import run_study
from soffit_workbooks.analysis import Analysis, Job
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.deck import basis, check_sheets, force_sheets, reading
from soffit_workbooks.deck.bar_sheets import add_reinforcement, add_steel_by_method
from soffit_workbooks.deck.comparison_sheets import add_comparison
from soffit_workbooks.deck.examples import EXAMPLES
from soffit_workbooks.deck.form import FORM
from soffit_workbooks.deck.hand_sheet import add_hand_calculation
from soffit_workbooks.deck.sketch import sketch
from soffit_workbooks.deck.study_sheets import add_study
from soffit_workbooks.deck.unused import unused
from soffit_workbooks.inputs.values import Inputs

# These long tables come after the sheets that refer to them.
_TABLES = (
    "Forces",
    "Service across",
    "Service along",
    "Traffic",
    "Sections",
    "Areas by method",
    "Wheel positions",
    "Wheel envelopes",
    "Widths",
    "Dummy loads",
)
_MOST_DECKS_IN_ONE_PROCESS = 16  # so few decks are solved before other processes could start


def run(inputs: Inputs, job: Job) -> CalcBook:
    """With no traffic, the calc holds only the hand methods and the plate for one wheel, and has no verdict."""
    model = reading.model_of(inputs)
    result = design(model, job.progress) if model.loading.has_traffic else None
    book = job.book(inputs, result=result)
    if result:
        _add_design(book, result)
    else:
        book.warn(
            "There is no traffic on the Loads sheet, so the deck is not designed and nothing is checked."
        )
    job.progress("Comparing hand methods", 1, 2)
    add_hand_calculation(book)
    add_comparison(book, model.plate, is_key=result is None)
    job.progress("Comparing hand methods", 2, 2)
    basis.add_basis(book, result.details.deck if result else None)
    book.sheets.sort(key=lambda sheet: _TABLES.index(sheet.name) if sheet.name in _TABLES else -1)
    return book


def _add_design(book: CalcBook, result: Result[Any]) -> None:
    deck: TracedDeck = result.details.deck
    force_sheets.add_actions(book, deck)
    force_sheets.add_forces(book, deck)
    add_reinforcement(book, deck)
    check_sheets.add_checks(book, result)
    force_sheets.add_positions(book, deck.actions, result.checks)
    add_steel_by_method(book, deck.model, deck.actions)


def study(inputs: Inputs, job: Job) -> CalcBook:
    planned = reading.study(inputs)
    book = job.book(inputs, "Bridge deck study")
    if job.executor is None and len(planned.shapes()) <= _MOST_DECKS_IN_ONE_PROCESS:
        outcomes = run_study(planned, None, job.progress)
    else:
        with job.workers() as executor:
            outcomes = run_study(planned, executor, job.progress)
    add_study(book, planned, outcomes)
    basis.add_study_basis(book)
    return book


ANALYSIS = Analysis(
    FORM, EXAMPLES, {"run": run, "study": study}, sketch, lambda inputs, _: reading.model_of(inputs), unused
)
