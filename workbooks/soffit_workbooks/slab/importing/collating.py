"""From the tables found to one list of results, in kN and m, each with its coordinates."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from soffit.errors import InputError, Problem
from soffit.names import name_key
from soffit.slab.importing.nodal import Rows, numbered
from soffit.slab.model import TOLERANCE
from soffit.types import Array, Indices, Mask
from soffit_workbooks.slab.importing.columns import BadCell, Names, Numbers
from soffit_workbooks.slab.importing.headings import COORDINATES, DIMENSIONS, MEMBRANE, MOMENTS, SHEARS
from soffit_workbooks.slab.importing.scanning import Block, Scanner
from soffit_workbooks.slab.importing.units import EXAMPLES, Dimension, factor

ENVELOPE = "an envelope, whose mx, my and mxy do not act together"
CENTRE = "the centre of an element; its nodes are read"
NO_VALUE = "no value"
OTHER_TABLE = "another kind of table"

_ROBOT_ENVELOPE = re.compile(r"(uls|sls|acc|elu|els|sgn|sgu)\S* ?[+-]", re.IGNORECASE)
_LARGEST: dict[Dimension, float] = {"length": 1e7, "moment": 1e5, "force": 1e7}  # m, kNm/m, kN/m


@dataclass(frozen=True)
class Assumptions:
    """What the user states where an export does not."""

    units: dict[Dimension, str] = field(default_factory=dict)
    decimal: str | None = None


@dataclass(eq=False)
class Results:
    """Every result row as columns by role. Names are numbers into `names`, -1 for none; NaN is no value."""

    scanner: Scanner
    blocks: list[Block]
    numbers: dict[str, Array]
    labels: dict[str, Indices]
    names: dict[str, list[str]]
    units: dict[Dimension, list[str]]
    decimals: set[str]
    case_spellings: dict[str, int]
    blank_cases: tuple[str, ...] = ()  # those with no value in any row

    def origin(self, index: int) -> tuple[Block, int]:
        return self.blocks[self.labels["block"][index]], int(self.labels["row"][index])

    def refusal(self, index: int, message: str) -> InputError:
        block, row = self.origin(index)
        return block.source.refusal(row, message)

    def name(self, role: str, index: int) -> str:
        return self.names[role][int(self.labels[role][index])]

    def spellings_of_case(self, index: int) -> list[str]:
        own = self.case_spellings.get(self.name("case", index))
        return [name for name, number in self.case_spellings.items() if number == own]

    def named(self, role: str, wanted: set[str]) -> Mask:
        """The rows whose name for `role` has one of the keys `wanted`."""
        return np.isin(
            self.labels[role], [at for at, name in enumerate(self.names[role]) if name_key(name) in wanted]
        )

    def drop(self, unwanted: Mask, reason: str) -> None:
        if not unwanted.any():
            return
        block, row = self.origin(int(unwanted.argmax()))
        if unwanted.all():
            raise block.source.refusal(None, f"no result is left to use. The last were skipped as: {reason}")
        self.scanner.skip(reason, block.source.place(row), int(unwanted.sum()))
        self.numbers = {role: column[~unwanted] for role, column in self.numbers.items()}
        self.labels = {role: column[~unwanted] for role, column in self.labels.items()}

    def columns(self, *roles: str) -> Array:
        return np.column_stack([self.numbers[role] for role in roles])

    @property
    def has_elements(self) -> bool:
        return bool((self.labels["element"] >= 0).all())

    @property
    def elements(self) -> Indices:
        """FEM-Design numbers the elements of each surface from 1."""
        return numbered(self.labels["element"], self.labels["surface"])[0]

    def rows(self) -> tuple[Rows, list[str]]:
        """The engine's table, and the names of its surfaces."""
        case, first = numbered(self.labels["case"])
        shears = SHEARS if np.isfinite(self.columns(*SHEARS)).all() else ()
        element = self.elements if self.has_elements else None
        surface, first_of_surface = numbered(self.labels["surface"])
        # A model that was meshed beforehand has an "area" for each element.
        if self.labels["surface"].min() < 0 or (element is not None and 4 * surface.max() > element.max()):
            surface, first_of_surface = np.zeros_like(surface), first_of_surface[:0]
        case_names = tuple(self.name("case", at) for at in first)
        xy, values = self.columns("x", "y"), self.columns(*MOMENTS, *shears)
        rows = Rows(case_names, case, xy, values, surface, element, self.labels["node"] + 1)
        return rows, [self.name("surface", at) for at in first_of_surface]


class _Reader:
    """Reads the columns of blocks, with the same numbers for the same names throughout."""

    def __init__(self, blocks: list[Block], assumed: Assumptions) -> None:
        self.assumed = assumed
        self.known: defaultdict[str, Names] = defaultdict(Names)
        self.units: defaultdict[Dimension, dict[str, None]] = defaultdict(dict)
        self.decimals: set[str] = set()
        self._marks: defaultdict[str, set[str]] = defaultdict(set)  # by input: two files may differ
        for block in blocks:
            self._marks[block.source.name].update(*(column.marks() for column in block.numbers.values()))

    def numbers(self, block: Block, role: str) -> Array:
        scale = self._scale(block, role) if role in block.numbers else None
        if scale is None:
            return np.full(block.count, np.nan)
        decimal = self._decimal(block.source.name, block.numbers[role])
        name = block.heading.names[block.heading.at[role]]
        try:
            values = block.numbers[role].read(decimal)
        except BadCell as bad:
            raise block.source.refusal(block.rows[bad.index], f"under {name}, {bad}") from None
        if (large := np.flatnonzero(np.abs(values) > _LARGEST[DIMENSIONS[role]] / scale)).size:
            unit = block.heading.units.get(role) or self.assumed.units.get(DIMENSIONS[role])
            message = f"{values[large[0]]:g} {unit} under {name} is more than any slab has. Check the unit"
            raise block.source.refusal(block.rows[large[0]], message)
        return values * scale

    def labels(self, block: Block, role: str) -> Indices:
        if role not in block.labels:
            number = self.known[role].number(block.case) if role == "case" else -1
            return np.full(block.count, number)
        try:
            return block.labels[role].read(self.known[role], fill_down=role in ("surface", "element", "case"))
        except BadCell as bad:
            raise block.source.refusal(block.rows[bad.index], f"for the {role}, {bad}") from None

    def _decimal(self, source: str, column: Numbers) -> str | None:
        """The mark that the source proves, or the user states. Another file proves only its own mark."""
        marks = self._marks[source]
        if len(marks) != 1 and self.assumed.decimal:
            marks = {self.assumed.decimal}
        elif not marks:
            used = {mark for mark in ".," if column.has(mark)}
            marks = used if used == set().union(*self._marks.values()) else set()
        self.decimals |= marks
        return min(marks) if len(marks) == 1 else None

    def _scale(self, block: Block, role: str) -> float | None:
        """Returns None for an optional column that has no unit."""
        dimension, name = DIMENSIONS[role], block.heading.names[block.heading.at[role]]
        written, stated = block.heading.units.get(role), self.assumed.units.get(dimension)
        unit = written or stated
        scale = factor(unit, dimension) if unit else None
        if scale is None and dimension == "force":
            return None
        if unit is None:
            fault = f"{name} has no unit. Add it to the header, or choose the {dimension} unit on the Import sheet"
        elif scale is None:
            fault = f'{name} is in "{unit}". Expected a unit such as {EXAMPLES[dimension]}'
        elif stated and not np.isclose(scale, factor(stated, dimension) or 0.0):
            fault = f"{name} is in {written}, but the Import sheet says {stated}. Clear that cell"
        else:
            self.units[dimension][unit if written else f"{unit} (stated on the Import sheet)"] = None
            return scale
        raise block.source.refusal(block.header_row, fault)


def collate(scanner: Scanner, assumed: Assumptions) -> Results:
    blocks = _result_blocks(scanner)
    placed = all(block.heading.has("x", "y") for block in blocks)
    nodes = [block for block in scanner.blocks if block.heading.kind == "nodes" and block.count]
    for block in blocks + ([] if placed else nodes):
        if block.heading.faults:
            raise block.source.refusal(block.header_row, block.heading.faults[0])
    reader = _Reader(blocks + ([] if placed else nodes), assumed)
    numbers = {
        role: np.concatenate([reader.numbers(block, role) for block in blocks])
        for role in (*MOMENTS, *SHEARS, *MEMBRANE, *COORDINATES)
    }
    labels = {
        role: np.concatenate([reader.labels(block, role) for block in blocks])
        for role in ("surface", "element", "node", "case", "case_type", "step_type", "step")
    }
    labels["block"] = np.repeat(np.arange(len(blocks)), [block.count for block in blocks])
    labels["row"] = np.concatenate([block.rows for block in blocks])
    coordinates = None if placed else _node_coordinates(reader, blocks, nodes)
    names = {role: reader.known[role].shown for role in labels}
    units = {dimension: list(found) for dimension, found in reader.units.items()}
    results = Results(
        scanner, blocks, numbers, labels, names, units, reader.decimals, reader.known["case"].spellings
    )
    _drop_unusable(results)
    if coordinates is not None:
        _place(results, coordinates)
    for role in (*MOMENTS, "x", "y"):
        if (blank := np.isnan(results.numbers[role])).any():
            raise results.refusal(int(blank.argmax()), f"expected a number for {role}, found no value")
    _name_steps(results)
    return results


def _result_blocks(scanner: Scanner) -> list[Block]:
    found, refusals = [], []
    for block in scanner.blocks:
        kind, source = block.heading.kind, block.source
        if kind == "moments" and not block.is_envelope:
            found += [block] * bool(block.count)
            refusals.append((0, source.refusal(block.header_row, "there are no results under this header")))
        elif kind == "nodes":
            message = "this table holds only the coordinates of nodes. Give the table of shell forces too"
            rank = 2 if source.name == scanner.sources[0].name else 4
            refusals.append((rank, source.refusal(block.header_row, message)))
        elif block.count:
            scanner.skip(
                ENVELOPE if kind == "moments" else OTHER_TABLE, source.place(block.header_row), block.count
            )
            what = f'"{block.titles[-1][:80]}"' if block.titles else "this"
            why = block.heading.why_not_moments()
            if kind == "moments":
                why = f"it is {ENVELOPE}. Export each combination"
            refusals.append(
                (1, source.refusal(block.header_row, f"{what} is not a table of slab moments: {why}"))
            )
    if not found:
        message = "there is no header row with mx, my and mxy (or MXX, MYY, MXY, or M11, M22, M12)"
        refusals.append((3, scanner.sources[0].refusal(None, message)))
        raise min(refusals, key=lambda ranked: ranked[0])[1]
    cases = {block.case for block in found}
    for block in scanner.blocks:
        if block.heading.kind == "moments" and not block.count and block.case not in cases:
            raise block.source.refusal(block.header_row, "there are no results under this header")
    return found


def _node_coordinates(reader: _Reader, blocks: list[Block], nodes: list[Block]) -> Array:
    """x, y and z for each node number; NaN where the tables of nodes have none."""
    for block in blocks:
        if not block.heading.has("x", "y") and not block.heading.has("node"):
            message = (
                "the table has no coordinates. It needs columns x and y, or node numbers and a table of nodes"
            )
            raise block.source.refusal(block.header_row, message)
    if not nodes:
        message = (
            f"{blocks[0].source.title} has node numbers but no coordinates. Export the table of nodes from "
            "the same model, and name its file here or paste it into the sheet for nodes"
        )
        raise InputError(Problem("import_nodes_file", message, cause="unreadable"))
    read = [
        (reader.labels(b, "node"), np.column_stack([reader.numbers(b, a) for a in COORDINATES]))
        for b in nodes
    ]
    table = np.full((len(reader.known["node"].shown) + 1, 3), np.nan)
    for number, xyz in read:
        table[number] = xyz
    for block, (number, xyz) in zip(nodes, read, strict=True):
        if (moved := (np.abs(table[number] - xyz) > TOLERANCE).any(axis=1) & (number >= 0)).any():
            name = reader.known["node"].shown[number[moved.argmax()]]
            raise block.source.refusal(
                block.rows[moved.argmax()], f"node {name} is listed again, at another place"
            )
    return table


def _drop_unusable(results: Results) -> None:
    if (unnamed := results.labels["case"] < 0).any():
        raise results.refusal(int(unnamed.argmax()), "expected the name of a case, found a blank")
    results.drop(np.asarray(np.isnan(results.columns(*MOMENTS)).all(axis=1)), NO_VALUE)
    valued = set(np.unique(results.labels["case"]).tolist())
    results.blank_cases = tuple(name for at, name in enumerate(results.names["case"]) if at not in valued)
    extremes = [at for at, name in enumerate(results.names["case"]) if _ROBOT_ENVELOPE.fullmatch(name)]
    results.drop(
        results.named("step_type", {"max", "min"}) | np.isin(results.labels["case"], extremes), ENVELOPE
    )
    by_node = np.array([block.heading.has("element", "node") for block in results.blocks])
    results.drop(by_node[results.labels["block"]] & (results.labels["node"] < 0), CENTRE)


def _place(results: Results, coordinates: Array) -> None:
    unplaced = ~np.array([block.heading.has("x", "y") for block in results.blocks])[results.labels["block"]]
    node = results.labels["node"]
    if (blank := unplaced & (node < 0)).any():
        raise results.refusal(int(blank.argmax()), "expected a node number, found no value")
    if (lost := unplaced & np.isnan(coordinates[node, :2]).any(axis=1)).any():
        raise results.refusal(
            int(lost.argmax()),
            f"node {results.name('node', int(lost.argmax()))} has no coordinates in the table of nodes "
            f"({np.unique(node[lost]).size:,} of {np.unique(node).size:,} nodes have none). Export both "
            "tables from one model, with the nodes of the FE mesh",
        )
    for axis, role in enumerate(COORDINATES):
        results.numbers[role][unplaced] = coordinates[node[unplaced], axis]


def _name_steps(results: Results) -> None:
    """Each step of a case that has several is a case of its own."""
    case, step = results.labels["case"], results.labels["step"]
    if step.max() < 0:
        return
    results.labels["case"], first = numbered(case, step)
    several = np.bincount(case[first]) > 1
    cases, steps = results.names["case"], results.names["step"]
    results.names["case"] = [
        f"{cases[case[at]]}, step {steps[step[at]]}" if several[case[at]] else cases[case[at]] for at in first
    ]
