"""From the export's cases to the combinations that the slab is designed for."""

from collections.abc import Sequence

import numpy as np

from soffit.errors import Problems
from soffit.names import name_key, near_misses
from soffit.slab.field import Case
from soffit.slab.model import Slab
from soffit.types import Array
from soffit.wording import listed
from soffit_workbooks.inputs.text import key
from soffit_workbooks.inputs.values import Inputs, Row

TABLE = "import_combinations"


def find_case(names: Sequence[str], typed: str) -> int | None:
    """Find the case by the rule for names. Failing that, Robot's (C) or a separator may have been left out."""
    for same in (
        lambda name: name_key(name) == name_key(typed),
        lambda name: name_key(name).removesuffix("(c)") == name_key(typed).removesuffix("(c)"),
        lambda name: key(name) == key(typed) and near_misses([name, typed]),
    ):
        if len(found := [at for at, name in enumerate(names) if same(name)]) == 1:
            return found[0]
    return None


def no_such_case(names: Sequence[str], typed: str) -> str:
    return f'the export has no usable case "{typed}". It has {listed(names)}'


def combinations(names: Sequence[str], rows: Sequence[Row]) -> tuple[tuple[Case, ...], Array]:
    """The combinations, and the factor in each on each of the export's cases."""
    cases: dict[str, Case] = {}
    factors: dict[str, Array] = {}
    with Problems() as problems:
        for at, row in enumerate(rows):
            name = name_key(row["combination"])
            case = cases.setdefault(name, Case(row["combination"], row["limit_state"]))
            terms = factors.setdefault(name, np.full(len(names), np.nan))
            if case.limit_state != row["limit_state"]:
                message = f"{case.name} is {case.limit_state} in an earlier row"
                problems.add(TABLE, message, row=at, column="limit_state")
            if (index := find_case(names, row["case"])) is None:
                problems.add(TABLE, no_such_case(names, row["case"]), row=at, column="case")
            elif not np.isnan(terms[index]):
                problems.add(TABLE, f"{case.name} already has {names[index]}", row=at, column="case")
            else:
                terms[index] = row["factor"]
        if not any(case.limit_state == "ULS" for case in cases.values()):
            problems.add(TABLE, f"expected at least one ULS combination of the cases {listed(names)}")
    return tuple(cases.values()), np.nan_to_num(np.array(list(factors.values())))


def reactions(inputs: Inputs, slab: Slab | None, cases: Sequence[Case]) -> Array | None:
    """The typed column reactions, as a field holds them: alike in each ULS case, and otherwise unknown."""
    if slab is None or not inputs["import_reactions"]:
        return None
    names = [name_key(column.name) for column in slab.columns]
    found = np.full((len(names), 3), np.nan)
    with Problems() as problems:
        for at, row in enumerate(inputs["import_reactions"]):
            name = name_key(row["column"])
            if name not in names:
                problems.add(
                    "import_reactions", f'the slab has no column "{row["column"]}"', row=at, column="column"
                )
            elif not np.isnan(found[names.index(name), 0]):
                problems.add(
                    "import_reactions", f"{row['column']} is listed already", row=at, column="column"
                )
            else:
                found[names.index(name)] = row["reaction"] * np.array([1, row["ex"] or 0, row["ey"] or 0])
    return np.where(np.array([case.limit_state == "ULS" for case in cases])[:, None, None], found, np.nan)
