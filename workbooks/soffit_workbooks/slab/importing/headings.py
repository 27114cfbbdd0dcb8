"""Recognising a header row: which program wrote it, what each column holds, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from soffit_workbooks.inputs.fields import is_blank
from soffit_workbooks.inputs.text import key, split_unit, tidy
from soffit_workbooks.slab.importing.units import Dimension, factor, is_unit

Kind: TypeAlias = Literal["moments", "nodes", "other"]

MOMENTS, SHEARS, MEMBRANE = ("mx", "my", "mxy"), ("vx", "vy"), ("nx", "ny", "nxy")
COORDINATES = ("x", "y", "z")
DIMENSIONS: dict[str, Dimension] = {
    **dict.fromkeys(COORDINATES, "length"),
    **dict.fromkeys(MOMENTS, "moment"),
    **dict.fromkeys(SHEARS + MEMBRANE, "force"),
}

# Where a table has several names of one role, the earliest here wins.
_NAMES = {
    "mx": "mx mxx m11",
    "my": "my myy m22",
    "mxy": "mxy m12 myx",
    "vx": "vx vxz qx qxx txz v13",
    "vy": "vy vyz qy qyy tyz v23",
    "nx": "nx nxx f11",
    "ny": "ny nyy f22",
    "nxy": "nxy f12",
    "x": "globalx x xorr xcoord xcoordinate",
    "y": "globaly y ycoord ycoordinate",
    "z": "globalz z zcoord zcoordinate",
    "node": "jointelem node joint nodeno nodeid knoten noeud nœud nudo nodo nod knoop węzeł wezel wêze³ nó",
    "element": "areaelem shellelement elem element elementno elementid elementname elmname fe ef es",
    "surface": "surface surfaceno panel panneau paneel pannello painel fläche area shellobject",
    "case": "outputcase case loadcase comb combination loadcomb loadcombination combo lc "
    "fall lastfall cas caso przypadek",
    "case_type": "casetype",
    "step_type": "steptype",
    "step": "stepnum stepnumber",
    "number": "no nr id",
}
_DESIGN_MOMENT = re.compile(r"m.*(w&a|wood|bottom|top|,d\b|[+*−-]$|[+-] ?\()", re.IGNORECASE)


def _plain(name: str) -> str:
    """The name without primes, stops and accents. nó keeps its accent, to tell it from "No."."""
    text = re.sub("['’′´`.,:#]", "", key(name.replace("´", "")))
    bare = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return text if text == "nó" else bare


_ROLES = {
    _plain(name): (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split())
}


@dataclass
class Heading:
    """`at` is each role's column. Robot's `Panel/Node/Case` is one column, `key_at`, of the roles `key`."""

    names: list[str]
    at: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    key: tuple[str, ...] = ()
    key_at: int = 0
    faults: list[str] = field(default_factory=list)
    program: str = "plain table"

    def has(self, *roles: str) -> bool:
        return all(role in self.at or role in self.key for role in roles)

    @property
    def kind(self) -> Kind:
        if self.has(*MOMENTS):
            return "moments"
        results = any(role in self.at for role in (*MOMENTS, *SHEARS, *MEMBRANE))
        return "nodes" if self.has("node", "x", "y") and not results else "other"

    @property
    def lacks_moments(self) -> bool:
        """Whether this has moments, but not the three that a slab needs."""
        return self.kind == "other" and (self._has_design_moments or any(map(self.has, MOMENTS)))

    @property
    def has_slab_moments(self) -> bool:
        """Whether a moment is per unit width, as those of beams and supports are not."""
        return any(factor(self.units.get(role, ""), "moment") for role in MOMENTS)

    @property
    def _has_design_moments(self) -> bool:
        return any(_DESIGN_MOMENT.match(split_unit(name)[0]) or "W&A" in name for name in self.names)

    def why_not_moments(self) -> str:
        if self._has_design_moments:
            return (
                "it holds design moments, which already include the twisting moment and would have it added "
                "again. Export the internal forces mx, my and mxy"
            )
        if found := [role for role in MOMENTS if role in self.at]:
            lacking = " and ".join(role for role in MOMENTS if role not in found)
            return f"it has {' and '.join(found)} but no {lacking}. A slab needs all three"
        listed = ", ".join(name[:20] for name in [name for name in self.names if name][:12])
        return f"it is another kind of table, with the columns {listed}"

    def take_units(self, row: Sequence[object]) -> bool:
        """Read a row of units under the names, if that is what `row` is."""
        cells = {role: tidy(str(row[at] or "")) for role, at in self.at.items() if at < len(row)}
        units = {role: cell.strip("[]() ") for role, cell in cells.items() if role in DIMENSIONS}
        if not any(is_unit(unit) or cells[role].startswith("[") for role, unit in units.items()):
            return False
        for role, unit in units.items():
            earlier = self.units.get(role, unit)
            if unit.strip("-") and factor(earlier, DIMENSIONS[role]) != factor(unit, DIMENSIONS[role]):
                self.faults.append(f"{self.names[self.at[role]]} has two units, {earlier} and {unit}")
            elif unit.strip("-"):
                self.units[role] = unit
        return True


def _role(text: str) -> tuple[str, int, str | None] | None:
    name, unit = split_unit(text)
    if unit is None and (tail := re.fullmatch(r"(.+?)[ _,]+(?:in )?(\S+)", name)) and is_unit(tail[2]):
        name, unit = tail[1], tail[2]
    found = None if _DESIGN_MOMENT.match(name) else _ROLES.get(_plain(name))
    return found and (*found, unit)


def read_heading(row: Sequence[object], above: Sequence[object] = ()) -> Heading:
    """`above` is the row before, where RFEM has its units."""
    names = ["" if is_blank(cell) else tidy(str(cell)) for cell in row]
    while names and not names[-1]:
        names.pop()
    heading = Heading(names)
    ranks: dict[str, int] = {}
    for at, name in enumerate(names):
        found = _role(name)
        if found is None:
            parts = [part and part[0] for part in map(_role, name.split("/", 4))]
            if "node" in parts and len(parts) > 1:
                heading.key, heading.key_at = tuple(part or "unknown" for part in parts), at
            continue
        role, rank, unit = found
        if ranks.get(role) == rank and role != "number":
            heading.faults.append(
                f'two columns are headed "{name}". Keep one, or put tables one under another'
            )
        elif rank < ranks.get(role, len(_ROLES)):
            ranks[role], heading.at[role] = rank, at
            heading.units.pop(role, None)
            if unit and unit.strip("- ") and role in DIMENSIONS:
                heading.units[role] = unit
    grouped = _take_group_units(heading, above)
    heading.program = _program(heading, grouped)
    _place_number(heading, grouped)
    _place_joint(heading)
    return heading


def _take_group_units(heading: Heading, above: Sequence[object]) -> bool:
    """A group's title stands over its first column. One cell alone is the title of the table."""
    groups = [(at, split_unit(str(cell))[1] or "") for at, cell in enumerate(above) if not is_blank(cell)]
    taken = False
    for role, at in heading.at.items():
        start, unit = next((group for group in reversed(groups) if group[0] <= at), (0, ""))
        wanting = role in DIMENSIONS and role not in heading.units
        if wanting and len(groups) > 1 and at - start < 3 and factor(unit, DIMENSIONS[role]):
            heading.units[role], taken = unit, True
    return taken


def _program(heading: Heading, grouped: bool) -> str:
    names = {key(split_unit(name)[0]) for name in heading.names}
    if names & {"mx'", "mx’"}:
        return "FEM-Design"
    if "m11" in names:
        return "ETABS" if "shellobject" in names else "SAP2000"
    if heading.key or ("mxx" in names and not heading.has("x")):
        return "Robot"
    return "RFEM" if grouped else "plain table"


def _place_joint(heading: Heading) -> None:
    """ETABS calls the joints of its mesh elements too."""
    at = heading.at.get("element")
    is_joint = at is not None and _plain(heading.names[at]) in ("elementname", "elmname")
    if is_joint and heading.has("x", "y") and not any(map(heading.has, ("node", *MOMENTS))):
        heading.at["node"] = heading.at.pop("element")


def _place_number(heading: Heading, grouped: bool) -> None:
    """`No.` or `ID` numbers the surfaces in FEM-Design's and RFEM's results, and otherwise the nodes."""
    at = heading.at.pop("number", None)
    if heading.has(*MOMENTS, "x", "node") and at is not None and at > 0 and not heading.names[at - 1]:
        heading.faults.append("two tables stand side by side. Put them one under another")
    elif at is not None and (grouped or (heading.has("element", "node") and not heading.has("x"))):
        heading.at.setdefault("surface" if heading.has(*MOMENTS) else "node", at)
    elif at is not None and not heading.has("node") and not heading.has(*MOMENTS, "x"):
        heading.at["node"] = at
