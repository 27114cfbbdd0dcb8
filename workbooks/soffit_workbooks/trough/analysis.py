"""The trough's entry points."""

import numpy as np

from soffit.checks import design
from soffit.eurocode.parameters import ACTIONS
from soffit.trough import effects, lines, segments
from soffit.trough.study import compare
from soffit_workbooks import national
from soffit_workbooks.analysis import Analysis, Job
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.trough import reading
from soffit_workbooks.trough.basics_sheet import add_section_and_loads
from soffit_workbooks.trough.basis import add_basis
from soffit_workbooks.trough.design_sheets import add_design
from soffit_workbooks.trough.envelope_sheets import add_envelopes
from soffit_workbooks.trough.form import FORM, example
from soffit_workbooks.trough.sketch import section_drawing, sketch
from soffit_workbooks.trough.unit_sheets import add_comparison, add_unit_load
from soffit_workbooks.trough.unused import unused
from soffit_workbooks.trough.verification_sheet import add_verification

# The forces do not depend on these inputs, so the checks follow an edit.
_LIVE = (
    *(f"zones.{column}" for column in segments.COLUMNS),
    *("fck", "fyk", "aggregate", "cover", "cot_theta"),
    *(name for name in national.parameter_names(FORM) if name not in ACTIONS),
)


def run(inputs: Inputs, job: Job) -> CalcBook:
    model = reading.model(inputs)
    bridge, loading, x = model.bridge, model.loading, model.bridge.nodes()
    x_load, x_section = reading.unit_load_places(inputs)
    x_section = float(x[np.argmin(np.abs(x - x_section))])
    # The comparison comes first, so that only one model is in memory at a time.
    comparison = compare(bridge, loading, x_load, x_section, model.materials.p, job.progress)
    result = design(model, job.progress)
    offset = loading.track.track_offset
    unit = lines.unit_load(effects.Analysis(bridge, track_offset=offset), x_load, offset)

    book = job.book(inputs, live=_LIVE, result=result)
    book.key_figure(section_drawing(bridge, loading))
    add_section_and_loads(book, bridge, loading)
    add_design(book, model, result)
    add_envelopes(book, bridge, result.details.envelopes, result.details.forces.actions.sections)
    add_unit_load(book, bridge, unit, x_load, x_section)
    add_comparison(book, bridge, comparison, x_load, x_section)
    add_verification(book, bridge, result)
    add_basis(book, bridge, loading, model.materials.p)
    national.list_parameters(book)
    return book


ANALYSIS = Analysis(
    FORM, {"trough": example}, {"run": run}, sketch, lambda inputs, _: reading.model(inputs), unused
)
