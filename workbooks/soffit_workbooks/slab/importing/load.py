"""From a workbook's import inputs to a moment field, with an account of how it was read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.slab.field import Case, MomentField
from soffit.slab.importing.cases import cases_left_out, heaviest_case
from soffit.slab.importing.checks import ImportedMoments
from soffit.slab.importing.conventions import Convention
from soffit.slab.importing.coverage import bare_places
from soffit.slab.importing.nodal import Nodal, Rows, gather
from soffit.slab.importing.signs import SignCheck, check_signs
from soffit.slab.model import Slab
from soffit.types import Array, Progress, no_progress
from soffit.wording import listed
from soffit_workbooks.inputs.values import Inputs, all_blank
from soffit_workbooks.slab.importing import cautions, selecting
from soffit_workbooks.slab.importing.collating import Assumptions, Results, collate
from soffit_workbooks.slab.importing.combining import TABLE, combinations, find_case, no_such_case, reactions
from soffit_workbooks.slab.importing.files import ExportFile, named_files
from soffit_workbooks.slab.importing.form import AS_LISTED, IMPORT_PASTES, SAGGING_NEGATIVE, SAGGING_POSITIVE
from soffit_workbooks.slab.importing.scanning import Scanner
from soffit_workbooks.slab.importing.sources import Source, from_file, pasted
from soffit_workbooks.slab.importing.units import Dimension

MAX_CASES = 1_000
MAX_VALUES = 10_000_000  # points times combinations
_FILES = ("import_file", "import_nodes_file")
_BARE_SHARE = 0.01


@dataclass(frozen=True, eq=False, kw_only=True)
class Imported(ImportedMoments):
    """The engine's imported moments, with an account of how they were read.

    `moments` holds the export's own cases, in our signs and axes. `factors` combines them into `field`.
    """

    signs: SignCheck
    results: Results
    case_names: tuple[str, ...]
    moments: Array
    factors: Array
    scatter: float
    files: tuple[ExportFile, ...]


def check_import_inputs(inputs: Inputs) -> None:
    """What an import needs, as far as that can be told before reading anything."""
    with Problems() as problems:
        for file, paste in zip(_FILES, IMPORT_PASTES, strict=True):
            if inputs[file] and _is_filled(inputs, paste.name):
                problems.add(file, f'there is a file here and a table on sheet "{paste.sheet}". Keep one')
        if not inputs[_FILES[0]] and not _is_filled(inputs, IMPORT_PASTES[0].name):
            problems.add(_FILES[0], f'name the export, or paste it into sheet "{IMPORT_PASTES[0].sheet}"')
        if inputs["import_sign"] is None:
            message = (
                f"choose {SAGGING_POSITIVE} or {SAGGING_NEGATIVE}: a wrong sign swaps top and bottom steel"
            )
            problems.add("import_sign", message)
        if inputs["import_cases"] is None:
            problems.add(
                "import_cases", "say whether each case is a ULS combination, or is combined as listed"
            )
        elif inputs["import_cases"] != AS_LISTED and inputs[TABLE]:
            problems.add("import_cases", f'choose "{AS_LISTED}", or clear the table of combinations')


def import_moments(
    inputs: Inputs, slab: Slab | None = None, *, folder: Path = Path(), progress: Progress = no_progress
) -> Imported:
    """With a `slab`, results outside it are left out, and it must be covered and hog at its supports."""
    check_import_inputs(inputs)
    files, scanner = tuple(named_files(inputs, folder)), Scanner()
    scanner.read(_sources(inputs, files, progress))
    progress("Placing the results", 0, 1)
    results = _select(collate(scanner, _assumptions(inputs)), inputs, slab)
    rows, surfaces = results.rows()
    cases, factors = _combinations(inputs, results, rows)
    nodal = _gather(results, rows, len(cases))
    if slab is not None:
        _require_coverage(results, nodal, slab)
    progress("Testing the signs", 0, 1)
    signs = _tested_signs(inputs, nodal, slab, rows.case_names, surfaces)
    own = signs.convention.to_ours(nodal.values)
    points, combined = nodal.joined(np.tensordot(factors, own, axes=1))
    trusted_shear = combined.shape[-1] > 3 and signs.shear.verdict != "contradicts"
    shears = combined[..., 3:] if trusted_shear else None
    field = MomentField(points, cases, combined[..., :3], nodal.cells, shears, reactions(inputs, slab, cases))
    names, moments, ultimate = rows.case_names, own[..., :3], factors[field.cases_at("ULS")]
    unfactored = np.isin(names, cautions.not_ultimate(results, names))
    heaviest = heaviest_case(moments)
    progress("Testing the signs", 1, 1)
    return Imported(
        field,
        signs=signs,
        upward=inputs["import_load_direction"] == "upward",
        has_unread_envelopes=cautions.has_unread_envelopes(inputs, results),
        tension=cautions.greatest_tension(results, rows, ultimate),
        neglected_tension=inputs["import_tension"],
        warnings=tuple(cautions.warnings(inputs, results, rows, factors)),
        left_out=tuple(compress(names, cases_left_out(moments, ultimate, unfactored))),
        unread=tuple(cautions.unread_cases(inputs, results)),
        outweighing=names[heaviest] if unfactored[heaviest] and inputs["import_cases"] != AS_LISTED else "",
        results=results,
        case_names=names,
        moments=moments,
        factors=factors,
        scatter=nodal.scatter,
        files=files,
    )


def _is_filled(inputs: Inputs, paste: str) -> bool:
    return not all(map(all_blank, inputs[paste]))


def _sources(inputs: Inputs, files: Sequence[ExportFile], progress: Progress) -> Iterator[Source]:
    code_page = inputs["import_code_page"] and int(inputs["import_code_page"])
    for name, paste in zip(_FILES, IMPORT_PASTES, strict=True):
        if _is_filled(inputs, paste.name):
            yield pasted(paste, inputs)
        for file in files:
            if file.name == name:
                yield from from_file(file, progress, code_page)


def _assumptions(inputs: Inputs) -> Assumptions:
    units: dict[Dimension, str] = {
        "length": inputs["import_length_unit"],
        "moment": inputs["import_moment_unit"],
    }
    return Assumptions(units, {"point": ".", "comma": ",", None: None}[inputs["import_decimal"]])


def _select(results: Results, inputs: Inputs, slab: Slab | None) -> Results:
    if inputs["import_surfaces"]:
        selecting.select_surfaces(results, inputs["import_surfaces"])
    if inputs["import_level"] is not None:
        selecting.select_level(results, inputs["import_level"])
    selecting.require_one_slab(results, bool(inputs["import_surfaces"]))
    if slab is not None:
        selecting.select_inside(results, slab)
    return results


def _combinations(inputs: Inputs, results: Results, rows: Rows) -> tuple[tuple[Case, ...], Array]:
    names = rows.case_names
    if len(names) > MAX_CASES:
        raise results.blocks[0].source.refusal(
            None, f"expected at most {MAX_CASES:,} cases, found {len(names):,}"
        )
    if inputs["import_cases"] == AS_LISTED:
        return combinations(names, inputs[TABLE])
    cautions.require_a_combination(results, names)
    return tuple(map(Case, names)), np.eye(len(names))


def _gather(results: Results, rows: Rows, combination_count: int) -> Nodal:
    try:
        nodal = gather(rows)
    except InputError as error:
        row, message = error.problems[0].row or 0, error.problems[0].message
        if len(spelt := results.spellings_of_case(row)) > 1:
            message += f". The names {listed(spelt)} are taken as one case. If they are not, rename one"
        raise results.refusal(row, message) from None
    if np.linalg.matrix_rank(nodal.xy - nodal.xy.mean(axis=0), tol=0.01) < 2:
        raise results.blocks[0].source.refusal(
            None, "the points lie on one line: a wall or a section, not a slab"
        )
    if combination_count * len(nodal.xy) > MAX_VALUES:
        message = (
            f"{combination_count:,} combinations at {len(nodal.xy):,} points exceed {MAX_VALUES:,} results"
        )
        raise InputError(Problem(TABLE, message))
    return nodal


def _require_coverage(results: Results, nodal: Nodal, slab: Slab) -> None:
    """A smaller gap is left to the engine's check."""
    share, bare = bare_places(nodal.xy, slab)
    if share > _BARE_SHARE:
        x, y = bare[len(bare) // 2]
        fault = f"{share:.1%} of the slab has no results, as at x = {x:.2f}, y = {y:.2f} m"
        raise selecting.misplaced(results, slab, fault)


def _tested_signs(
    inputs: Inputs, nodal: Nodal, slab: Slab | None, cases: tuple[str, ...], surfaces: list[str]
) -> SignCheck:
    case = None
    if (typed := inputs["import_test_case"]) and (case := find_case(cases, typed)) is None:
        raise InputError(Problem("import_test_case", no_such_case(cases, typed)))
    declared, direction = inputs["import_sign"], inputs["import_load_direction"]
    twist = 1 if inputs["import_twist"] == "as mx" else -1
    convention = Convention(1 if declared == SAGGING_POSITIVE else -1, twist, inputs["import_angle"])
    signs = check_signs(nodal, convention, slab, case=case, upward=direction == "upward")
    if signs.sign == "contradicts":
        evidence = " and ".join(
            f.evidence for f in (signs.load, signs.supports) if f.verdict == "contradicts"
        )
        other = SAGGING_NEGATIVE if declared == SAGGING_POSITIVE else SAGGING_POSITIVE
        message = (
            f'the data contradicts "{declared}": read so, in case "{cases[signs.case]}" {evidence}. If the '
            f'load of that case does act {direction}, choose "{other}". If not, change the direction of its '
            "load, which is upward for a raft, or the case for the sign test"
        )
        raise InputError(Problem("import_sign", message))
    if surfaces and signs.reversed_surfaces:
        names = listed([surfaces[at] for at in signs.reversed_surfaces])
        message = (
            f'in case "{cases[signs.case]}" the moments of {names} have the other sign: '
            f"read as {declared}, they do not carry a load that acts {direction}. Turn the "
            "local z axes of all surfaces the same way in the FE model, and export again"
        )
        raise InputError(Problem("import_sign", message))
    return signs
