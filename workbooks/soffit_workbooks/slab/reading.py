"""From the input tables to the engine's slab and loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.eurocode import RECOMMENDED
from soffit.slab.loading import (
    AreaLoad,
    Combination,
    LineLoad,
    Load,
    LoadCase,
    Loading,
    PointLoad,
    check_cases,
    check_placing,
)
from soffit.slab.model import Column, Ring, Slab, Wall, rectangle
from soffit.types import Array
from soffit_workbooks.inputs.naming import NameKind
from soffit_workbooks.inputs.values import Inputs, Row, Unread
from soffit_workbooks.national import read_parameters

_CORNERS = ("x1", "y1", "x2", "y2")
_HOLE_FACETS = 24
_ANY_THICKNESS = 0.25  # m, for the checks of the plan when the thickness has been refused


@dataclass(frozen=True)
class LoadKind:
    unit: str
    greatest: float
    coordinates: tuple[str, ...]


LOAD_KINDS = {
    "uniform": LoadKind("kN/m²", 300, ()),
    "patch": LoadKind("kN/m²", 5_000, _CORNERS),
    "line": LoadKind("kN/m", 2_000, _CORNERS),
    "point": LoadKind("kN", 20_000, _CORNERS[:2]),
}


def is_imported(inputs: Inputs) -> bool:
    return bool(inputs["moments_from"] == "import")


def _is_analysed(inputs: Inputs, action: str) -> bool:
    return not is_imported(inputs)


def _is_imported(inputs: Inputs, action: str) -> bool:
    return is_imported(inputs)


_HOLE_NAMES = NameKind("hole", (("holes", "name"),))
_COMBINATION_NAMES = NameKind("combination", (("combinations", "name"),), is_read=_is_analysed)
NAMES = (
    _HOLE_NAMES,
    _COMBINATION_NAMES,
    NameKind("column", (), ("columns", "name")),
    NameKind(
        "load case", (("loads", "case"), ("combinations", "case")), ("load_cases", "case"), _is_analysed
    ),
    NameKind("column", (("import_reactions", "column"),), ("columns", "name"), _is_imported),
    NameKind("combination", (("import_combinations", "combination"),), is_read=_is_imported),
    NameKind("case", (("import_combinations", "case"),), is_read=_is_imported),
)


def draft_slab(inputs: Inputs, problems: Problems) -> tuple[Slab, list[int]]:
    """The slab as far as it could be read, and the first row of each of its holes. A faulty hole is left out."""
    outline, table, holes = inputs.sound("outline", ()), inputs.sound_rows("holes"), {}
    # A hole's shape is unknown if one of its rows is refused, or may stand under another name.
    misses = _HOLE_NAMES.problems({"holes": table})
    problems.found += misses
    unsure = (
        {row["name"] for row in inputs.values["holes"] if row not in table}
        if "holes" in inputs.refused
        else set()
    )
    for rows in () if misses or None in unsure else _by_name(table):
        if table[rows[0]]["name"] not in unsure:
            with problems.gathering():
                holes[rows[0]] = _hole(table, rows)
    slab = Slab(
        tuple((row["x"], row["y"]) for row in outline),
        tuple(row["edges"] for row in outline),
        inputs.sound("thickness", _ANY_THICKNESS),
        tuple(holes.values()),
        tuple(
            Wall((row["x1"], row["y1"]), (row["x2"], row["y2"]), row["support"], row["thickness"] or 0.0)
            for row in inputs.sound_rows("walls")
        ),
        tuple(map(_column, inputs.sound_rows("columns"))),
    )
    return slab, list(holes)


def read_slab(inputs: Inputs) -> Slab:
    """The slab, checked."""
    from soffit.slab.checking import check_places, check_slab

    with Problems() as problems:
        slab, first_rows = draft_slab(inputs, problems)
        try:
            check_slab(slab)
        except InputError as error:
            problems.found += (
                replace(p, row=first_rows[p.row]) if p.name == "holes" and p.row is not None else p
                for p in error.problems
            )
        check_places(slab, result_points(inputs))
    return slab


def result_points(inputs: Inputs) -> Array:
    return np.array([(row["x"], row["y"]) for row in inputs.sound_rows("points")], dtype=float).reshape(-1, 2)


def read_loading(inputs: Inputs, slab: Slab) -> Loading:
    """The loads, checked."""
    with Problems() as problems:
        loads = tuple(_load(row, at, problems) for at, row in enumerate(inputs.sound_rows("loads")))
        with problems.gathering():
            check_placing(loads, slab)
        cases = tuple(_case(row, at, problems) for at, row in enumerate(inputs.sound_rows("load_cases")))
        own = _combinations(inputs, problems)
        if not inputs.sound("unit_weight", 1) and not any(load.value for load in loads):
            problems.add("loads", "the slab has no load and no weight")
        if "load_cases" in inputs.refused:
            raise Unread
        # Faulty combinations give way to one that leaves nothing out, so that no case is blamed for them.
        if "combinations" in inputs.refused or any(p.name == "combinations" for p in problems.found):
            own = (Combination("ULS", "ULS", {case.name: 1.0 for case in cases}),)
        factors = {
            name: inputs.sound(name, inputs.form.field(name).default) for name in ("gamma_G", "gamma_Q")
        }
        loading = Loading(cases, loads, own, inputs.sound("unit_weight", 0), _bay_lines(inputs), **factors)
        parameters = RECOMMENDED
        with problems.gathering():
            parameters = read_parameters(inputs)
        check_cases(loading, parameters)
    return loading


def _bay_lines(inputs: Inputs) -> tuple[tuple[float, ...] | None, tuple[float, ...] | None]:
    x, y = (
        tuple(r["position"] for r in inputs.sound("bay_lines", ()) if r["axis"] == axis) or None
        for axis in "xy"
    )
    return x, y


def check_source(inputs: Inputs) -> None:
    """Check the loads or the import, whichever is in use."""
    if is_imported(inputs):
        from soffit_workbooks.slab.importing.load import check_import_inputs

        check_import_inputs(inputs)
    else:
        read_loading(inputs, draft_slab(inputs, Problems())[0])


def check_analysis(inputs: Inputs) -> None:
    """What the plate analysis would refuse before it meshes the slab."""
    from soffit.slab.checking import check_held
    from soffit.slab.patterns import check_bay_lines

    if is_imported(inputs):
        return
    slab = draft_slab(inputs, Problems())[0]
    cases = tuple(
        LoadCase(row["case"], patterned=bool(row["patterned"])) for row in inputs.sound_rows("load_cases")
    )
    with inputs.blaming(edges="outline"), Problems() as problems:
        with problems.gathering():
            check_bay_lines(slab, Loading(cases, (), bay_lines=_bay_lines(inputs)))
        if not inputs.refused & {"outline", "walls", "columns"}:
            check_held(slab)


def check_section(inputs: Inputs) -> None:
    from soffit.slab.checking import check_room_for_bars

    check_room_for_bars(
        inputs["thickness"], inputs["cover_bottom"] + inputs["cover_top"], inputs["assumed_diameter"]
    )


def _by_name(rows: Sequence[Row]) -> list[list[int]]:
    """The numbers of the rows that share each name."""
    groups: dict[str, list[int]] = {}
    for at, row in enumerate(rows):
        groups.setdefault(row["name"], []).append(at)
    return list(groups.values())


def _hole(table: Sequence[Row], numbers: list[int]) -> Ring:
    rows = [table[at] for at in numbers]
    corners = tuple((row["x"], row["y"]) for row in rows)
    if (len(rows) == 1) != any(row["diameter"] for row in rows):
        message = "a hole is one row with a diameter, or several rows of one name with none"
        raise InputError(Problem("holes", message, numbers[0], "diameter"))
    if len(rows) == 1:
        across = rows[0]["diameter"] / np.cos(np.pi / _HOLE_FACETS)  # so that the polygon encloses the circle
        return Column("", *corners[0], across, across, "round").ring(_HOLE_FACETS)
    return rectangle(*corners[0], *corners[1]) if len(rows) == 2 else corners


def _column(row: Row) -> Column:
    sizes = row["size_x"], row["size_y"] or row["size_x"]
    heights = row["height_below"] or 0.0, row["height_above"] or 0.0
    return Column(row["name"], row["x"], row["y"], *sizes, row["shape"], *heights)


def _case(row: Row, at: int, problems: Problems) -> LoadCase:
    if row["kind"] == "permanent":
        return LoadCase(row["case"], patterned=bool(row["patterned"]))
    for column in ("patterned", "psi_0", "psi_2"):
        if row[column] is None:
            problems.add("load_cases", "a variable case needs a value here", row=at, column=column)
    return LoadCase(row["case"], "variable", bool(row["patterned"]), row["psi_0"] or 0.0, row["psi_2"] or 0.0)


def _load_faults(row: Row) -> Iterator[tuple[str, str]]:
    name, kind = row["kind"], LOAD_KINDS[row["kind"]]
    if abs(row["value"]) > kind.greatest:
        yield (
            "value",
            f"expected at most {kind.greatest:g} {kind.unit} for a {name} load, found {row['value']:g}",
        )
    for column in _CORNERS:
        if (row[column] is None) == (column in kind.coordinates):
            yield column, f"a {name} load takes {', '.join(kind.coordinates) or 'no coordinates'}"
            return


def _load(row: Row, at: int, problems: Problems) -> Load:
    """A row whose place is at fault stands as a uniform load, so that its case is still checked."""
    faults = dict(_load_faults(row))
    problems.found += (Problem("loads", message, at, column) for column, message in faults.items())
    if faults.keys() - {"value"}:
        return AreaLoad(row["case"], row["value"])
    case, value, start, end = row["case"], row["value"], (row["x1"], row["y1"]), (row["x2"], row["y2"])
    if row["kind"] == "point":
        return PointLoad(case, value, start)
    if row["kind"] == "line":
        return LineLoad(case, value, start, end)
    return AreaLoad(case, value, rectangle(*start, *end) if row["kind"] == "patch" else None)


def _combinations(inputs: Inputs, problems: Problems) -> tuple[Combination, ...]:
    table, cases, found = (
        inputs.sound_rows("combinations"),
        [row["case"] for row in inputs.values["load_cases"]],
        [],
    )
    problems.found += _COMBINATION_NAMES.problems({"combinations": table})
    for numbers in _by_name(table):
        first, factors = table[numbers[0]], {}
        for at in numbers:
            row, fault = table[at], None
            if row["limit_state"] != first["limit_state"]:
                fault = "limit_state", f"an earlier row makes this combination {first['limit_state']}"
            elif row["case"] in factors:
                fault = "case", "this case is already in the combination"
            elif "load_cases" not in inputs.refused and row["case"] not in cases:
                fault = "case", f"expected one of the load cases ({', '.join(cases)}), found {row['case']}"
            if fault:
                problems.add("combinations", fault[1], row=at, column=fault[0])
            factors[row["case"]] = row["factor"]
        found.append(Combination(first["name"], first["limit_state"], factors))
    return tuple(found)
