"""Every input either changes the model, or is refused, or is named on the Summary."""

import re
from contextlib import suppress

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.slab.member import design_moments
from soffit_workbooks import jobs
from soffit_workbooks.analysis import Job
from soffit_workbooks.inputs.fields import Choice, Flag, Quantity
from soffit_workbooks.inputs.form import TITLE_BLOCK
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.inputs.template import input_sheets
from soffit_workbooks.registry import ANALYSES

WAIVER = {"waivers": [("shear", "Calc 7")]}
ZONES = [("Z1", "bottom x", 0, 4, 0, 4, 12, 200)]
OWN = [("A", "ULS", "G", 1.35), ("A", "ULS", "Q", 1.5)]
# A strip of 4 m, simply supported, under 10 kN/m².
EXPORT = [
    ("x [m]", "y [m]", "mx [kNm/m]", "my [kNm/m]", "mxy [kNm/m]"),
    *((x / 2, y / 2, 1.25 * x * (8 - x), 0, 0) for x in range(9) for y in range(5)),
]
IMPORTED = {
    "moments_from": "import",
    "outline": [(0, 0, "free"), (4, 0, "simple"), (4, 2, "free"), (0, 2, "simple")],
    "columns": [],
    "import_results": EXPORT,
    "import_sign": "sagging positive",
    "import_cases": "ULS combinations",
}
SLAB_TABLES = {
    "holes": [("H", 1, 1, 0.3)],
    "walls": [(1, 2, 2, 2, "simple", 0.2)],
    "points": [("P", 2, 1)],
    "bay_lines": [("x", 2)],
    "import_combinations": [("C", "ULS", "G", 1)],
    "import_reactions": [("C1", 100)],
}
# Between them, the variants of an analysis fill every table and turn every switch.
VARIANTS = {
    "deck": [
        ("deck", {"load_model_1": False, "bars": [("top across", "midspan", 16, 150)], **WAIVER}),
        ("haunched", {"load_model_2": False}),
    ],
    "stm": [("deep-beam", WAIVER), ("distributed-load", {}), ("wall", {"shape": None, "height": 5000})],
    "slab": [
        ("column", SLAB_TABLES | WAIVER),
        ("column", {"combinations": OWN, "zones": ZONES}),
        ("column", IMPORTED),
    ],
    "trough": [
        ("trough", {"bearings": [(1, "yes", "yes", "yes")], **WAIVER}),
        ("trough", {"axles": [(0, 200)], "spread": False}),
    ],
    "shell": [
        ("dome", {"fe_results": [(10, 0.04, 0.04, 0.1, 0.3, 0.2, 1)], **WAIVER}),
        ("steel-cylinder", {}),
    ],
}
# These change what the sheets show, or tell Soffit what has been edited.
SHOWN = {
    "deck": {
        *(
            "load",
            "load_width",
            "load_length",
            "y_load",
            "y_section",
            "y_shear",
            "moment_method",
            "shear_method",
        ),
        *("clamped", "dummy_c1", "dummy_c2", "step", "list_all_traffic"),
    },
    "stm": {"origin", "drawn_from", "table_stamps", "openings.id"},
    "slab": {
        "zone_use",
        "zone_stamp",
        "import_checksum",
        "import_nodes_checksum",
        "loads.note",
        "points.name",
        "holes.name",
    },
    "trough": {"x_load", "x_section"},
    "shell": set(),
}


def variant(key, example=None, **changes):
    return jobs.example_inputs(key, example).with_values(**changes)


def model_of(key, inputs):
    return jobs.analysis_named(key).load().model(inputs, Job("", Stamp(key)))


def named(key, inputs, action="run"):
    found = jobs.analysis_named(key).load().passed_over(inputs, action)
    return found.warnings(input_sheets(inputs, "", Stamp(key), None))


def fingerprint(key, inputs):
    with np.printoptions(threshold=10**6):
        return re.sub("0x[0-9a-f]+", "", repr(model_of(key, inputs)))


def another(entry, value):
    if isinstance(entry, Flag):
        return value is False or (value is None and entry.name not in ("transverse_tension", "bent"))
    if isinstance(entry, Choice):
        return next(choice for choice in reversed(entry.choices) if choice != value)
    if not isinstance(entry, Quantity):
        return "12 16" if entry.name == "diameters" else "other"
    if value is None:
        return float(np.ceil(max(entry.low, min(entry.high, 200) / 2)) if entry.high > 2 else entry.high)
    step = 1 if entry.whole else 0.02 * abs(value) or min(0.1, entry.high / 2)
    return value + step if value + step <= entry.high else value - step


def single_edits(inputs):
    for entry in inputs.form.fields():
        if entry not in TITLE_BLOCK.fields:
            yield entry.name, entry.label, {entry.name: another(entry, inputs[entry.name])}
    for table in (table for table in inputs.form.tables if inputs[table.name]):
        first, *others = inputs[table.name]
        for column in table.columns:
            rows = [{**first, column.name: another(column, first[column.name])}, *others]
            yield f"{table.name}.{column.name}", table.title, {table.name: rows}


@pytest.mark.parametrize("key", [entry.key for entry in ANALYSES])
def test_no_edit_is_passed_over_in_silence(key):
    analysis, silent, swept = jobs.analysis_named(key).load(), [], set()
    defaults = {entry.name: entry.default for entry in analysis.form.fields()}
    for example, changes in VARIANTS[key]:
        start = variant(key, example, **changes)
        before, sheets = fingerprint(key, start), input_sheets(start, "", Stamp(key), None)
        assert before == fingerprint(key, start.with_values())
        for name, label, edit in single_edits(start):
            swept.add(name.split(".")[0])
            inputs = start.with_values(**edit)
            if name in SHOWN[key] or f"({label}" in "".join(
                analysis.passed_over(inputs, "run").warnings(sheets)
            ):
                continue
            with suppress(InputError):
                # An input that is declared as unused is not named at its default.
                is_default = name in defaults and inputs[name] == defaults[name]
                is_declared = is_default and any(
                    name in each.names for each in analysis.unused(inputs, "run")
                )
                if not is_declared and fingerprint(key, inputs) == before:
                    silent.append((example, name))
    assert not silent, str(silent)
    assert swept >= {table.name for table in analysis.form.tables}


@pytest.mark.parametrize("entry", ANALYSES, ids=lambda entry: entry.key)
def test_nothing_is_named_in_an_untouched_example(entry):
    for example in entry.load().examples.values():
        inputs = example()
        assert [named(entry.key, inputs, action.key) for action in entry.actions] == [[]] * len(entry.actions)


@pytest.mark.parametrize(
    ("key", "changes", "name", "reason"),
    [
        ("trough", {"shear_factor": 0.8}, "shear_factor", "the design is made with the combined model"),
        ("trough", {"spread": False, "sleeper_width": 0.3}, "sleeper_width", "the axles are not spread"),
        ("trough", {"psi_0": 1}, "psi_0", "the ultimate combination is (6.10)"),
        ("deck", {"psi_2": 0.2}, "psi_2", "crack widths are checked for the frequent combination"),
        ("slab", {"combinations": OWN, "gamma_Q": 1.6}, "gamma_Q", "you give the combinations yourself"),
        ("slab", {"zones": ZONES, "zone_cost": 5}, "zone_cost", "the zones are checked as given"),
        ("stm", {"pile_diameter": 600}, "pile_diameter", "a deep beam does not take it"),
    ],
)
def test_a_harmless_input_is_named_with_its_cell(key, changes, name, reason):
    inputs = variant(key, **changes)
    cell = input_sheets(inputs, "", Stamp(key), None).names[name].address()
    assert named(key, inputs) == [f"Not used, because {reason}: {cell} ({inputs.form.field(name).label})."]


@pytest.mark.parametrize(
    ("key", "changes", "words"),
    [
        ("shell", {"stress_limit": 235}, "Design strength.*because the material is concrete"),
        ("trough", {"model": "shell", "torsion_constant": 0.16}, "Torsion constant.*shell model"),
        ("stm", {"horizontal": 50}, "Horizontal load.*a deep beam does not take it"),
        (
            "slab",
            {"zones": ZONES, "max_spacing": 150},
            "Greatest spacing.*bottom x zones have a wider spacing",
        ),
    ],
)
def test_an_unused_load_weakness_or_limit_is_refused(key, changes, words):
    with pytest.raises(jobs.RunError, match=words):
        jobs.calculate(key, variant(key, **changes))


@pytest.mark.parametrize(
    ("changes", "verdicts"),
    [
        (IMPORTED, []),
        ({**IMPORTED, "loads": [("Q", "point", 200, 2, 1)]}, ["not checked"]),
        ({**IMPORTED, "combinations": OWN}, ["not checked"]),
        ({**IMPORTED, "moments_from": "analysis", "element_size": 0.5}, ["not checked"]),
    ],
)
def test_a_slab_with_loads_that_are_not_counted_is_not_ok(changes, verdicts):
    checks = design_moments(model_of("slab", variant("slab", **changes))).checks
    assert [check.verdict for check in checks if check.id == "unused-loading"] == verdicts
