"""From the input tables to the engine's slab and loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.slab.loading import (
    AreaLoad,
    Combination,
    LineLoad,
    Load,
    LoadCase,
    Loading,
    PointLoad,
    check_loading,
)
from soffit.slab.model import Column, Ring, Slab, Wall, rectangle
from soffit.types import Array
from soffit_workbooks.inputs.values import Inputs, Row
from soffit_workbooks.national import read_parameters

_CORNERS = ("x1", "y1", "x2", "y2")
_HOLE_FACETS = 24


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


def read_slab(inputs: Inputs) -> Slab:
    """The slab, checked."""
    from soffit.slab.checking import check_places, check_slab

    holes = _by_name(inputs["holes"])
    slab = Slab(
        tuple((row["x"], row["y"]) for row in inputs["outline"]),
        tuple(row["edges"] for row in inputs["outline"]),
        inputs["thickness"],
        tuple(_hole(inputs["holes"], rows) for rows in holes),
        tuple(
            Wall((row["x1"], row["y1"]), (row["x2"], row["y2"]), row["support"], row["thickness"] or 0.0)
            for row in inputs["walls"]
        ),
        tuple(map(_column, inputs["columns"])),
    )
    try:
        check_slab(slab)
    except InputError as error:
        placed = (
            replace(p, row=holes[p.row][0]) if p.name == "holes" and p.row is not None else p
            for p in error.problems
        )
        raise InputError(*placed) from None
    check_places(slab, result_points(inputs))
    return slab


def result_points(inputs: Inputs) -> Array:
    return np.array([(row["x"], row["y"]) for row in inputs["points"]], dtype=float).reshape(-1, 2)


def read_loading(inputs: Inputs, slab: Slab) -> Loading:
    """The loads, checked."""
    with Problems() as problems:
        cases = tuple(_case(row, at, problems) for at, row in enumerate(inputs["load_cases"]))
        for at, row in enumerate(inputs["loads"]):
            for column, message in _load_faults(row):
                problems.add("loads", message, row=at, column=column)
        own = _combinations(inputs["combinations"], [case.name for case in cases], problems)
    loads = tuple(map(_load, inputs["loads"]))
    if not inputs["unit_weight"] and not any(load.value for load in loads):
        raise InputError(Problem("loads", "the slab has no load and no weight"))
    x, y = (tuple(r["position"] for r in inputs["bay_lines"] if r["axis"] == axis) or None for axis in "xy")
    loading = Loading(cases, loads, own, inputs["unit_weight"], (x, y), **inputs.pick("gamma_G", "gamma_Q"))
    check_loading(loading.combined(read_parameters(inputs)), slab)
    return loading


def check_source(inputs: Inputs) -> None:
    """Check the loads or the import, whichever is in use."""
    if is_imported(inputs):
        from soffit_workbooks.slab.importing.load import check_import_inputs

        check_import_inputs(inputs)
    else:
        read_loading(inputs, read_slab(inputs))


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
    return LoadCase(row["case"], "variable", row["patterned"], row["psi_0"], row["psi_2"])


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


def _load(row: Row) -> Load:
    case, value, start, end = row["case"], row["value"], (row["x1"], row["y1"]), (row["x2"], row["y2"])
    if row["kind"] == "point":
        return PointLoad(case, value, start)
    if row["kind"] == "line":
        return LineLoad(case, value, start, end)
    return AreaLoad(case, value, rectangle(*start, *end) if row["kind"] == "patch" else None)


def _combinations(table: Sequence[Row], cases: list[str], problems: Problems) -> tuple[Combination, ...]:
    found = []
    for numbers in _by_name(table):
        first, factors = table[numbers[0]], {}
        for at in numbers:
            row, fault = table[at], None
            if row["limit_state"] != first["limit_state"]:
                fault = "limit_state", f"an earlier row makes this combination {first['limit_state']}"
            elif row["case"] in factors:
                fault = "case", "this case is already in the combination"
            elif row["case"] not in cases:
                fault = "case", f"expected one of the load cases ({', '.join(cases)}), found {row['case']}"
            if fault:
                problems.add("combinations", fault[1], row=at, column=fault[0])
            factors[row["case"]] = row["factor"]
        found.append(Combination(first["name"], first["limit_state"], factors))
    return tuple(found)
