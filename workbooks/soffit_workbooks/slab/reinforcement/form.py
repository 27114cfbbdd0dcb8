"""The rules for the bars, and the table of zones."""

import re
from dataclasses import replace
from typing import Any

from soffit.errors import InputError, Problem, Problems
from soffit.eurocode import Parameters, bars, parameters
from soffit.slab.field import LAYERS
from soffit.slab.loading import ASSUMED_LOAD_FACTOR, least_load_factor
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.rules import (
    ALTERNATIVES,
    DIAMETER_RANGE,
    MAX_ZONES,
    SPACING_RANGE,
    STRATEGIES,
    Mesh,
    Rules,
    limits,
)
from soffit_workbooks.inputs.fields import BarSize, Choice, Flag, Identifier, Quantity, Text
from soffit_workbooks.inputs.form import Group, Table
from soffit_workbooks.inputs.text import without_bar_signs
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import AGGREGATE, CREEP
from soffit_workbooks.slab.fields import coordinate
from soffit_workbooks.slab.punching.form import PUNCHING, punching_rules

RULES_SHEET, ZONES_SHEET = "Bar rules", "Zones"
AUTOMATIC, AS_GIVEN, KEEP_LOCKED = "automatic", "check as given", "keep locked zones"

PARAMETERS = (
    *(parameters.BENDING, parameters.SHEAR, parameters.COLUMN_PUNCHING, parameters.CRACKING),
    *(parameters.ANCHORAGE, parameters.BAR_GAPS, parameters.BENDS),
    tuple(name for name in parameters.SLAB_SPACING if not name.startswith("secondary")),
)

_DEFAULTS = Rules()
_PLAIN_RULES = (
    *("aggregate", "creep", "outer_direction", "min_spacing", "max_spacing", "spacing_step", "smallest_zone"),
    *("stock_length", "divide_stock", "length_step", "stagger", "zone_cost", "mark_cost", "drop_small_top"),
)


def _rule(name: str, label: str, unit: str, help: str, **more: Any) -> Quantity:
    return Quantity(
        name, label, *limits(name), unit=unit, help=help, default=getattr(_DEFAULTS, name), **more
    )


def _mesh(face: str, blank: str) -> tuple[Quantity, Quantity]:
    label = f"{face.capitalize()} mesh"
    return (
        BarSize(
            f"{face}_mesh_diameter",
            f"{label}, diameter",
            *DIAMETER_RANGE,
            unit="mm",
            optional=True,
            help=blank,
        ),
        Quantity(f"{face}_mesh_spacing", f"{label}, spacing", *SPACING_RANGE, unit="mm", optional=True),
    )


GROUPS = (
    Group(
        "Layout",
        (
            Choice(
                "layout",
                "Layout",
                STRATEGIES,
                synonyms={"optimized": "optimised"},
                default="optimised",
                help="two-level is a mesh with a box of added bars round each peak, for comparison.",
            ),
            Choice(
                "alternative",
                "Alternative",
                ALTERNATIVES,
                default="balanced",
                help="The optimised layout to draw and check. The Bars sheet compares all three.",
            ),
            _rule(
                "zone_cost",
                "Cost of a zone",
                "kg",
                "Soffit accepts this much extra steel to save one zone. Left blank, it grows with the slab.",
                optional=True,
            ),
            _rule(
                "mark_cost",
                "Cost of a bar mark",
                "kg",
                "The extra steel that is accepted to save one bar mark.",
                optional=True,
            ),
        ),
        RULES_SHEET,
    ),
    Group(
        "Bars",
        (
            Text(
                "diameters",
                "Allowed diameters",
                unit="mm",
                default="8 10 12 16 20 25",
                help="One size, or several with spaces between.",
            ),
            _rule(
                "max_diameters",
                "Most diameters in use",
                "",
                "In the whole slab. Links are not counted.",
                whole=True,
            ),
            _rule("min_spacing", "Least spacing", "mm", "Between centres, with added bars counted in."),
            _rule("max_spacing", "Greatest spacing", "mm", "The limits of 9.3.1.1(3) apply as well."),
            _rule("spacing_step", "Spacing step", "mm", "Spacings are multiples of this."),
            *_mesh("bottom", "Both ways. Leave both cells blank to have the mesh chosen."),
            *_mesh("top", "Both ways. Leave both cells blank for top bars only where they are needed."),
            _rule("smallest_zone", "Smallest zone", "m", "The least width and length of a zone."),
            Flag("stagger", "Stagger top bars", default=True, help="Top bars may alternate in two lengths."),
            _rule("stock_length", "Stock length", "m", "Longer runs are lapped."),
            Flag(
                "divide_stock",
                "Lengths divide the stock",
                default=False,
                help="Added bars are then 12, 6, 4, 3, 2.4 m and so on, from 12 m stock.",
            ),
            _rule("length_step", "Length step", "m", "Otherwise their lengths are multiples of this."),
        ),
        RULES_SHEET,
    ),
    Group(
        "Detailing",
        (
            AGGREGATE,
            CREEP,
            Quantity(
                "edge_fixity",
                "Top steel at simple edges",
                0,
                100,
                unit="%",
                default=100 * _DEFAULTS.edge_fixity,
                help="Of the span's moment, 9.3.1.2(2). 0 where the edge is truly free to turn.",
            ),
            Quantity(
                "load_factor",
                "Design to characteristic load",
                *limits("load_factor"),
                optional=True,
                help="For deciding what has cracked. Blank: the least load factor, with any ξ, or 1.15 with your own "
                "combinations or an import.",
            ),
            Flag(
                "drop_small_top",
                "Drop small top moments",
                default=False,
                help="No top bars below the moment at half the tensile strength. This is outside EN 1992-1-1.",
            ),
        ),
        RULES_SHEET,
    ),
    replace(PUNCHING, sheet=RULES_SHEET),
    Group(
        "Use of the zones",
        (
            Choice(
                "zone_use",
                "On the next run",
                (AUTOMATIC, AS_GIVEN, KEEP_LOCKED),
                default=AUTOMATIC,
                help="automatic: a table that you have edited is checked as given. Otherwise, and with "
                "'keep locked zones', all but the locked zones are laid out again.",
            ),
            Text(
                "zone_stamp",
                "Stamp of the last layout",
                optional=True,
                help="Written by Soffit, to tell whether the table has been edited.",
            ),
        ),
        RULES_SHEET,
    ),
)

ZONES = Table(
    "zones",
    "Zones",
    (
        Identifier("name", "Zone"),
        Choice("layer", "Layer", LAYERS),
        *(
            replace(coordinate(name), label=name.replace("_", " "))
            for name in ("x_from", "x_to", "y_from", "y_to")
        ),
        BarSize("diameter", "Diameter", *DIAMETER_RANGE, unit="mm"),
        Quantity("spacing", "Spacing", *SPACING_RANGE, unit="mm"),
        Quantity(
            "offset",
            "First bar at",
            0,
            SPACING_RANGE[1],
            unit="mm",
            optional=True,
            help="From the side of the zone. Left blank, the bars go clear of the others.",
        ),
        Flag("bent", "Bent at edges", optional=True, help="Blank means yes."),
        Flag("locked", "Locked", optional=True, help="A locked zone stays as it is in a new layout."),
    ),
    sheet=ZONES_SHEET,
    help="Leave this empty to have the bars laid out: the calc workbook then lists them here, for you to edit, "
    "add to or lock and run again. A zone spans its bars' whole length, anchorage included.",
    max_rows=MAX_ZONES,
)
TABLES = (ZONES,)


def read_diameters(inputs: Inputs) -> tuple[float, ...]:
    words = re.split(r"[ ,;/]+", without_bar_signs(inputs["diameters"]).strip(" ,;"))
    sizes = {str(size): float(size) for size in bars.DIAMETERS}
    if unknown := [word for word in words if word not in sizes]:
        message = f'expected sizes out of {" ".join(sizes)} with spaces between, found "{unknown[0][:20]}"'
        raise InputError(Problem("diameters", message))
    return tuple(sorted({sizes[word] for word in words}))


def read_meshes(inputs: Inputs) -> dict[str, Any]:
    meshes = {}
    with Problems() as problems:
        for name in ("bottom_mesh", "top_mesh"):
            given = inputs.pick(f"{name}_diameter", f"{name}_spacing")
            blanks = [part for part, value in given.items() if value is None]
            meshes[name] = None if blanks else Mesh(*given.values())
            if len(blanks) == 1:
                problems.add(blanks[0], "a mesh needs both a diameter and a spacing: enter both, or neither")
    return meshes


def read_rules(inputs: Inputs) -> Rules:
    punching = punching_rules(inputs)
    return Rules(
        **inputs.pick("fck", "fyk", "cover_bottom", "cover_top", *_PLAIN_RULES),
        **read_meshes(inputs),
        parameters=punching.parameters,
        diameters=read_diameters(inputs),
        max_diameters=int(inputs["max_diameters"]),
        load_factor=inputs["load_factor"] or _least_load_factor(inputs, punching.parameters),
        edge_fixity=inputs["edge_fixity"] / 100,
        link_diameters=punching.link_diameters,
        punching_ratio=punching.max_ratio,
    )


def _least_load_factor(inputs: Inputs, national: Parameters) -> float:
    automatic = inputs["moments_from"] == "analysis" and not inputs["combinations"]
    return (
        least_load_factor(inputs["gamma_G"], inputs["gamma_Q"], national)
        if automatic
        else ASSUMED_LOAD_FACTOR
    )


def read_zones(inputs: Inputs) -> tuple[BarZone, ...]:
    return tuple(
        BarZone(**{**row, "bent": row["bent"] is not False, "locked": bool(row["locked"])})
        for row in inputs.sound_rows("zones")
    )


CROSS_CHECKS = (read_diameters, read_meshes)
