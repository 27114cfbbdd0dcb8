"""What the names and the other columns of an export say about it, and the warnings on its reading."""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from soffit.errors import InputError, Problem
from soffit.names import name_key
from soffit.slab.importing.nodal import Rows, numbered
from soffit.types import Array
from soffit.wording import listed
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.slab.importing.collating import CENTRE, ENVELOPE, OTHER_TABLE, Results
from soffit_workbooks.slab.importing.form import AS_LISTED, AS_THEY_ARE
from soffit_workbooks.slab.importing.headings import MEMBRANE
from soffit_workbooks.slab.importing.sources import ASSUMED_CODE_PAGE
from soffit_workbooks.slab.importing.units import factor

_SERVICE = re.compile(r"(?<![a-z])(sls|els|sgu|gzg|bgt|qp|quasi|kvasi|characteristic|frequent|service)", re.I)
_ULTIMATE = re.compile(r"(?<![a-z])(uls|elu|sgn|gzt|ugt|ultimate)", re.I)
_ONE_LOAD = re.compile(r"(dead|live|imposed|snow|wind|self.?weight|s?dl|ll|sw|[gq]k?)( load)? ?\d*", re.I)


def not_ultimate(results: Results, names: tuple[str, ...]) -> list[str]:
    """The cases that the export marks, or names, as one unfactored load or as a serviceability combination."""
    found = []
    for name, row in zip(names, numbered(results.labels["case"])[1].tolist(), strict=True):
        block = results.origin(row)[0]
        kind = results.name("case_type", row) if results.labels["case_type"][row] >= 0 else "Combination"
        # Robot puts (C) after the number of a combination.
        single = block.is_load_case or (block.heading.program == "Robot" and name.isdigit())
        single |= kind.casefold().startswith("lin") or bool(_ONE_LOAD.fullmatch(name))
        if not _ULTIMATE.search(name) and (single or _SERVICE.search(name) or block.is_serviceability):
            found.append(name)
    return found


def require_a_combination(results: Results, names: tuple[str, ...]) -> None:
    if len(not_ultimate(results, names)) == len(names):
        message = (
            f"the export's cases ({listed(names)}) are load cases or serviceability combinations, not "
            f'{AS_THEY_ARE}. Choose "{AS_LISTED}" and give their factors: 1 if they are factored already'
        )
        raise InputError(Problem("import_cases", message))


def has_unread_envelopes(inputs: Inputs, results: Results) -> bool:
    """A user who lists the combinations has said which cases to design for."""
    return inputs["import_cases"] == AS_THEY_ARE and ENVELOPE in results.scanner.skipped


def unread_cases(inputs: Inputs, results: Results) -> Iterator[str]:
    """Cases with no values, and tables of other cases that lack one of the three moments."""
    if inputs["import_cases"] != AS_THEY_ARE:
        return
    yield from results.blank_cases
    read = {name_key(block.case) for block in results.blocks}
    for block in results.scanner.blocks:
        heading = block.heading
        other = name_key(block.case) not in read or heading.has("case")
        if block.count and heading.lacks_moments and heading.has_slab_moments and other:
            yield f"the table at {block.source.place(block.header_row)}"


def greatest_tension(results: Results, rows: Rows, factors: Array) -> float:
    """A bound on n + |nxy| in any combination, from the extremes of its cases. It is NaN if they have no unit."""
    for block, role in product(results.blocks, MEMBRANE):
        unit = block.heading.units.get(role, "")
        if role in block.numbers and not factor(unit, "force") and not block.numbers[role].is_zero():
            return np.nan
    nx, ny, nxy = np.nan_to_num(results.columns("nx", "ny", "nxy")).T
    pulling, pushing = np.zeros((2, len(rows.case_names)))
    np.maximum.at(pulling, rows.case, np.maximum(nx, ny) + np.abs(nxy))
    np.maximum.at(pushing, rows.case, np.abs(nxy) - np.minimum(nx, ny))
    return float(np.maximum(factors * pulling, -factors * pushing).sum(axis=1).max())


def warnings(inputs: Inputs, results: Results, rows: Rows, factors: Array) -> Iterator[str]:
    # A table with no moments in it, such as RFEM's list of surfaces, hides nothing.
    lacking = any(block.heading.lacks_moments and block.count for block in results.scanner.blocks)
    for reason, count in results.scanner.skipped.items():
        if reason != CENTRE and (reason != OTHER_TABLE or lacking):
            yield f"{count:,} rows of the export were skipped: {reason}."
    if unused := [name for name, uses in zip(rows.case_names, factors.T, strict=True) if not uses.any()]:
        yield f"These cases of the export are in no combination: {listed(unused)}."
    if inputs["import_cases"] == AS_THEY_ARE and (others := not_ultimate(results, rows.case_names)):
        yield f"These seem to be no ULS combinations, yet are designed for as such too: {listed(others)}."
    guessed = any(ASSUMED_CODE_PAGE in block.source.form for block in results.blocks)
    if guessed and (names := [name for name in rows.case_names if not name.isascii()]):
        yield f"The export is not Unicode. If the names {listed(names)} are garbled, give its code page."
