"""The study's table and chart."""

from itertools import groupby

from soffit.governing import for_display
from soffit.stm.study import Study, Trial
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.xlsx.page import Chart, Series
from soffit_workbooks.xlsx.styles import GREEN, RED

_LEVER_ARM = Column("Lever arm", "mm", digits=0, given=True)
_ENERGY = Column("Strain energy", "J", digits=0)
_FAILING, _BEST = Column("If it fails", "J", digits=0), Column("If it is best", "J", digits=0)
_COLUMNS = (
    *(Column("Vertical ties", given=True), _LEVER_ARM, Column("Height", "mm", digits=0), _ENERGY),
    *(Column("Tie steel", "kg", digits=1), Column("Outcome"), _FAILING, _BEST),
)
# Red and green are kept for the marks.
_LINES = (
    "#0072B2",
    "#E69F00",
    "#6A3D9A",
    "#56B4E9",
    "#7F7F7F",
    "#CC79A7",
    "#000000",
    "#8A5A00",
    "#1F3A5F",
    "#B0B000",
)


def add_study(book: CalcBook, study: Study) -> None:
    note = "Every model gets the full check. The sheets that follow are the calculation of the chosen one."
    sheet, best = book.sheet("Study", "Height and ties study", note), study.best
    table = sheet.table("", _COLUMNS)
    for trial in study.trials:
        result, energy = trial.result, trial.result.strain_energy
        marks = None if result.passes else energy, energy if trial is best else None
        table.add(
            trial.ties, trial.lever_arm, trial.height, energy, result.tie_steel, _outcome(trial), *marks
        )
    x, series, first = table.column(_LEVER_ARM), [], 0
    for colour, (ties, trials) in zip(_LINES, groupby(study.trials, lambda each: each.ties), strict=False):
        rows = slice(first, first := first + len(list(trials)))
        series.append(
            Series(f"{ties} tie{'s' * (ties != 1)}", x[rows], table.column(_ENERGY)[rows], colour=colour)
        )
    series.append(Series("Fails", x, table.column(_FAILING), "none", markers=True, colour=RED))
    series.append(Series("Best that passes", x, table.column(_BEST), "none", markers=True, colour=GREEN))
    chart = Chart(
        "Strain energy of the ties", "Lever arm [mm]", "Strain energy [J]", tuple(series), height=380
    )
    sheet.figure(chart)
    book.key_figure(chart)
    passing = sum(trial.result.passes for trial in study.trials)
    book.result("Models in the study that pass", f"{passing} of {len(study.trials)}")
    if best is None:
        book.warn("No model in the study passes. The one that comes nearest is shown.")


def _outcome(trial: Trial) -> str:
    if worst := trial.result.worst_failure:
        return f"fails: {worst.item}, {worst.subject} ({for_display(worst.utilisation):.2f})"
    if not trial.result.passes:
        return "not fully checked"
    return "passes" if trial.angles_advisable else "passes, with a warning on angles"
