"""The slab's inputs. The import and the reinforcement declare their own, which are added here."""

from dataclasses import replace

from soffit.eurocode.parameters import ACTIONS
from soffit.slab.field import LIMIT_STATES
from soffit.slab.model import COLUMN_SIZE_RANGE, MODULUS_RANGE, SMOOTHING_RANGE
from soffit_workbooks.inputs.fields import BarSize, Choice, Flag, Identifier, Quantity, Text
from soffit_workbooks.inputs.form import Form, Group, Table
from soffit_workbooks.national import MATERIALS, parameter_group, read_parameters
from soffit_workbooks.slab.action_checks import check_bar_inputs
from soffit_workbooks.slab.fields import EDGE, ELEMENT_SIZE, NU, SUPPORT_WORDS, THICKNESS, coordinate
from soffit_workbooks.slab.importing.form import IMPORT_GROUPS, IMPORT_PASTES, IMPORT_TABLES
from soffit_workbooks.slab.reading import (
    LOAD_KINDS,
    NAMES,
    check_analysis,
    check_section,
    check_source,
    read_slab,
)
from soffit_workbooks.slab.reinforcement import form as bars
from soffit_workbooks.waivers import WAIVERS

_GEOMETRY, _LOADS = "Geometry", "Loads"
_X, _Y = coordinate("x"), coordinate("y")
_CASE = Identifier("case", "Load case")


def _cover(face: str, symbol: str) -> Quantity:
    return Quantity(
        f"cover_{face}",
        f"Cover at the {face}",
        10,
        150,
        unit="mm",
        symbol=symbol,
        help="Nominal, to the outer bars.",
    )


def _height(name: str, label: str) -> Quantity:
    return Quantity(
        name, label, 0.5, 50, unit="m", optional=True, help="Blank for no column there, or a pinned one."
    )


def _psi(number: int, label: str) -> Quantity:
    return Quantity(
        f"psi_{number}",
        f"ψ{number}",
        0,
        1,
        optional=True,
        help=f"{label} factor of a variable case, EN 1990 table A1.1.",
    )


_SLAB = Group(
    "Slab",
    (
        Choice(
            "moments_from",
            "Moments come from",
            ("analysis", "import"),
            default="analysis",
            help="analysis: from the Loads sheet. import: from your FE program, on the Import sheet.",
        ),
        THICKNESS,
        _cover("bottom", "c_bot"),
        _cover("top", "c_top"),
        Choice(
            "outer_direction",
            "Outer bars run in",
            ("x", "y"),
            default="x",
            help="At both faces; usually along the shorter span.",
        ),
        BarSize(
            "assumed_diameter",
            "Bar diameter for required steel",
            5,
            40,
            unit="mm",
            symbol="Ø",
            default=12.0,
            help="Sets the depths for the required-steel plans. A bar layout uses its own bars.",
        ),
        Quantity(
            "smoothing_width",
            "Width for smoothing peaks",
            *SMOOTHING_RANGE,
            unit="m",
            optional=True,
            help="A column adds its own size. Blank: three thicknesses. 0: no smoothing.",
        ),
    ),
)
_ANALYSIS = Group(
    "Analysis",
    (
        Quantity(
            "unit_weight",
            "Unit weight of the slab",
            0,
            60,
            unit="kN/m³",
            symbol="γ",
            default=25.0,
            help="Added to the first permanent case. Enter 0 if your loads include it.",
        ),
        Quantity(
            "gamma_G",
            "Factor on permanent load",
            1,
            2,
            symbol="γ_G",
            default=1.35,
            help="For automatic combinations, which also try 1.0.",
        ),
        Quantity(
            "gamma_Q",
            "Factor on variable load",
            1,
            2,
            symbol="γ_Q",
            default=1.5,
            help="For automatic combinations.",
        ),
        Quantity(
            "modulus",
            "Modulus of elasticity",
            *MODULUS_RANGE,
            unit="GPa",
            symbol="E",
            optional=True,
            help="Blank: Ecm. It changes only the deflections.",
        ),
        NU,
        ELEMENT_SIZE,
    ),
    help="Not used with imported moments.",
)
_GEOMETRY_TABLES = (
    Table(
        "outline",
        "Outline",
        (_X, _Y, replace(EDGE, label="Side to the next corner")),
        _GEOMETRY,
        "Corners in order, either way round. To support part of a side, add a corner on it.",
        min_rows=3,
    ),
    Table(
        "holes",
        "Holes",
        (
            Identifier("name", "Hole"),
            _X,
            _Y,
            Quantity("diameter", "Diameter", 0.05, 100, unit="m", optional=True),
        ),
        _GEOMETRY,
        "Rows with one name make a hole: its corners in order, two opposite corners, or a centre and a diameter.",
    ),
    Table(
        "walls",
        "Walls",
        (
            *map(coordinate, ("x1", "y1", "x2", "y2")),
            Choice(
                "support",
                "Support",
                ("simple", "fixed"),
                synonyms=SUPPORT_WORDS,
                help="simple: the slab is continuous and free to turn.",
            ),
            replace(THICKNESS, label="Thickness", low=0, symbol="", optional=True),
        ),
        _GEOMETRY,
        "Centre lines of walls below the slab.",
    ),
    Table(
        "columns",
        "Columns",
        (
            Identifier("name", "Column"),
            _X,
            _Y,
            Choice(
                "shape",
                "Shape",
                ("rectangular", "round"),
                synonyms={"square": "rectangular", "circular": "round"},
            ),
            Quantity(
                "size_x", "Size in x", *COLUMN_SIZE_RANGE, unit="m", help="The diameter of a round column."
            ),
            Quantity(
                "size_y", "Size in y", *COLUMN_SIZE_RANGE, unit="m", optional=True, help="Blank: as in x."
            ),
            _height("height_below", "Storey below"),
            _height("height_above", "Storey above"),
        ),
        _GEOMETRY,
        "x and y are the centre. A storey height makes the column take moment, with its far end fixed.",
    ),
    Table(
        "points",
        "Result points",
        (Identifier("name", "Point"), _X, _Y),
        _GEOMETRY,
        "Places where you want the results in figures.",
    ),
)
_LOAD_TABLES = (
    Table(
        "load_cases",
        "Load cases",
        (
            _CASE,
            Choice(
                "kind",
                "Kind",
                ("permanent", "variable"),
                synonyms={"dead": "permanent", "imposed": "variable", "live": "variable"},
            ),
            Flag("patterned", "Patterned by bay", optional=True),
            _psi(0, "Combination"),
            _psi(2, "Quasi-permanent"),
        ),
        _LOADS,
        "The first permanent case also takes the slab's own weight.",
        max_rows=50,
    ),
    Table(
        "loads",
        "Characteristic loads",
        (
            _CASE,
            Choice("kind", "Type", tuple(LOAD_KINDS)),
            Quantity(
                "value",
                "Value",
                -2e4,
                2e4,
                help="kN/m² if uniform or a patch, kN/m on a line, kN at a point.",
            ),
            *(coordinate(name, optional=True) for name in ("x1", "y1", "x2", "y2")),
            Text("note", "Note", optional=True),
        ),
        _LOADS,
        "Positive is downward. uniform: kN/m². patch: kN/m², by opposite corners. line: kN/m. point: kN.",
        max_rows=2_000,
    ),
    Table(
        "combinations",
        "Your own combinations",
        (
            Identifier("name", "Combination"),
            Choice("limit_state", "Limit state", LIMIT_STATES, synonyms={"QP": "quasi-permanent"}),
            _CASE,
            Quantity("factor", "Factor", -10, 10),
        ),
        _LOADS,
        "A row for each case in each combination. Left empty, those of EN 1990 are used.",
    ),
    Table(
        "bay_lines",
        "Bay lines",
        (Choice("axis", "Line of constant", ("x", "y")), replace(coordinate("position"), label="Position")),
        _LOADS,
        "They divide the slab into bays for patterned load. A direction with no rows follows the columns and walls.",
    ),
)

FORM = Form(
    groups=(
        _SLAB,
        MATERIALS,
        _ANALYSIS,
        *bars.GROUPS,
        *IMPORT_GROUPS,
        parameter_group(*bars.PARAMETERS, ACTIONS),
    ),
    tables=(*_GEOMETRY_TABLES, *_LOAD_TABLES, *bars.TABLES, *IMPORT_TABLES, WAIVERS),
    pastes=IMPORT_PASTES,
    cross_checks=(read_slab, check_section, check_source, read_parameters, *bars.CROSS_CHECKS),
    action_checks={"run": (check_analysis, check_bar_inputs), "moments": (check_analysis,)},
    names=NAMES,
    leading_sheets=tuple(part.sheet for part in (*_GEOMETRY_TABLES, *_LOAD_TABLES))
    + tuple(group.sheet for group in bars.GROUPS),
)
