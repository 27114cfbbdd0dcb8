"""The trough template."""

from soffit.eurocode import parameters
from soffit.trough.model import MAX_SPANS
from soffit.trough.segments import COLUMNS, COT_THETA_RANGE, COVER_RANGE
from soffit_workbooks import national
from soffit_workbooks.inputs.fields import BarSize, Flag, Quantity
from soffit_workbooks.inputs.form import Form, Group, Table
from soffit_workbooks.inputs.values import Inputs, filled
from soffit_workbooks.trough import fields, reading
from soffit_workbooks.trough.action_checks import ACTION_CHECKS
from soffit_workbooks.trough.fields import place, quantity
from soffit_workbooks.waivers import WAIVERS

_LOADS, _TRAFFIC, _REINFORCEMENT = "Loads", "Traffic", "Reinforcement"
_UNUSED = ("shear_c", "shear_v_min", "shear_k1")  # the girder always has links

_SECTION = Group(
    "Cross-section", (fields.GIRDER_WIDTH, fields.GIRDER_HEIGHT, fields.SLAB_WIDTH, fields.SLAB_THICKNESS)
)
_MODEL = Group(
    "Model",
    (
        fields.MODEL,
        fields.SUPPORT,
        fields.LATERAL,
        quantity("modulus", "Modulus of elasticity", "E", "It affects only deflections.", default=30.0),
        quantity("nu", "Poisson's ratio", "ν", default=0.2),
        fields.SLAB_STIFFNESS_X,
        fields.SLAB_STIFFNESS_Y,
        fields.TORSION_CONSTANT,
        Flag("shear_deformation", "Shear deformation in beams", default="no"),
        quantity(
            "shear_factor",
            "Shear factor of shell girders",
            help="1 gives the girders more torsion. 0.833 matches Saint-Venant.",
            default=1.0,
        ),
        fields.ELEMENT_LENGTH,
        quantity(
            "slab_divisions",
            "Shells across the slab",
            help="Rounded up to even. Blank: 8, or 10 where the slab reaches the girders' axes.",
            whole=True,
            optional=True,
        ),
        quantity("girder_divisions", "Shells up a girder", help="Shell model only.", whole=True, default=6),
    ),
)
_UNIT_LOAD = Group(
    "Diagrams for 1 kN",
    (
        place("x_load", "Position of the load", "Blank: the middle of the last span.", optional=True),
        place(
            "x_section",
            "Section for influence lines",
            "The nearest nodes are used. Blank: the first interior support, or midspan.",
            optional=True,
        ),
    ),
)
_SPANS = Table("spans", "Spans", (fields.SPAN,), sheet="Spans", min_rows=1, max_rows=MAX_SPANS)
_BEARINGS = Table(
    "bearings",
    "Bearings",
    (
        Quantity("support", "Support number", 1, MAX_SPANS + 1, whole=True),
        Flag("along", "Held along"),
        Flag("across", "Held across"),
        Flag("twist", "Held against twist"),
    ),
    sheet="Spans",
    help="Optional: list only supports that differ from the usual. Usually the ends are held across and "
    "against twist, and the first interior support is held along. The first support is 1.",
    max_rows=MAX_SPANS + 1,
)
_PERMANENT = Group(
    "Permanent loads",
    (
        quantity("concrete_weight", "Unit weight of concrete", "γ_con", default=25.0),
        quantity("ballast_depth", "Depth of ballast", "h_b", "Over the whole clear width."),
        quantity("ballast_weight", "Unit weight of ballast", "γ_b", default=20.0),
        quantity("ballast_variation", "Variation of that depth", help="0.3 is ±30 %.", default=0.3),
        quantity("track_load", "Rails and sleepers", "g_track"),
        quantity("girder_load", "Other load on each girder", "g_gir", "Parapet, cables, walkway."),
    ),
    sheet=_LOADS,
)
_TRACK = Group(
    "Track",
    (
        fields.TRACK_OFFSET,
        Flag(
            "wheel_imbalance",
            "Unequal wheel loads",
            help="In the ratio 1.25, which moves the load 83 mm either way.",
            default="yes",
        ),
        Flag(
            "spread", "Spread axles through sleepers and ballast", help="no: one point load.", default="yes"
        ),
        quantity("sleeper_length", "Sleeper length", "l_s"),
        quantity("sleeper_width", "Sleeper width", "b_s"),
        quantity("sleeper_spacing", "Sleeper spacing"),
        quantity("ballast_below", "Ballast under the sleepers", "h_s"),
    ),
    sheet=_LOADS,
)
_FACTORS = Group(
    "Partial factors",
    (
        quantity("gamma_g_sup", "Permanent load, adverse", "γ_G,sup", default=1.35),
        quantity("gamma_g_inf", "Permanent load, relieving", "γ_G,inf", default=1.0),
        quantity("gamma_q", "Rail traffic", "γ_Q", default=1.45),
        quantity("gamma_q_sw2", "SW/2", "γ_Q,SW2", default=1.2),
        quantity(
            "psi_0",
            "Combination factor for rail traffic",
            "ψ_0",
            "Table A2.3. It acts only in (6.10a), on every train. SW/2 takes it too, as its load groups do.",
            default=0.8,
            added=True,
        ),
    ),
    sheet=_LOADS,
    help="EN 1990 table A2.4(B). The sheet Parameters chooses between (6.10) and (6.10a/b).",
)
_TRAINS = Group(
    "Rail traffic",
    (
        Flag("use_lm71", "Load model 71"),
        Flag("use_sw0", "Load model SW/0", help="For continuous bridges."),
        Flag("use_sw2", "Load model SW/2", help="For lines with heavy traffic."),
        fields.ALPHA,
        fields.DYNAMIC,
        quantity(
            "determinant_length",
            "Determinant length",
            "L_Φ",
            "Blank: from the spans, by table 6.2.",
            optional=True,
        ),
        Flag(
            "whole_trains",
            "Keep relieving parts of trains",
            help="yes keeps SW/0, SW/2 and an own train without line load whole. no is safer.",
            default="no",
        ),
        fields.TRAIN_LINE_LOAD,
        fields.TRAIN_CLEARANCE,
    ),
    sheet=_TRAFFIC,
)
_DESIGN = Group(
    "Girder design",
    (
        national.FCK,
        national.FYK,
        national.AGGREGATE,
        Quantity("cover", "Cover to the links", *COVER_RANGE, unit="mm", symbol="c"),
        Quantity("cot_theta", "Strut angle, as cot θ", *COT_THETA_RANGE, symbol="cot θ", default=2.0),
    ),
)


def _bar_column(name: str) -> Quantity:
    symbol, low, high, unit = COLUMNS[name]
    label = name.replace("_", " ").replace("diameter", "size").capitalize()
    default = 1 if name.endswith("layers") else None
    kind = BarSize if name.endswith("diameter") else Quantity
    return kind(name, label, low, high, unit=unit, symbol=symbol, whole=not unit, default=default)


_ZONES = Table(
    "zones",
    "Reinforcement of each girder",
    (place("start", "From"), place("end", "To"), *map(_bar_column, COLUMNS)),
    sheet=_REINFORCEMENT,
    help="Zones follow one another along the bridge. Count only bars that are fully anchored beyond their zone. "
    "Side bars are those on one face. The outer legs form a closed link.",
    min_rows=1,
    max_rows=100,
)
_PARAMETERS = national.parameter_group(
    parameters.BENDING,
    (name for name in parameters.LINKS if name not in _UNUSED),
    parameters.BAR_GAPS,
    parameters.ACTIONS,
)

FORM = Form(
    (_SECTION, _MODEL, _DESIGN, _UNIT_LOAD, _PERMANENT, _TRACK, _FACTORS, _TRAINS, _PARAMETERS),
    (_SPANS, _BEARINGS, _ZONES, fields.AXLES, WAIVERS),
    cross_checks=(*reading.CROSS_CHECKS, national.read_parameters),
    action_checks=ACTION_CHECKS,
    leading_sheets=(_SPANS.sheet, _PERMANENT.sheet, _TRAINS.sheet),
)


def example() -> Inputs:
    """The bridge of Lundin and Magnander (2012)."""
    span, support = (20, 32, 2, 14, 25, 1, 6, 32, 20, 150, 4), (18, 32, 2, 28, 32, 2, 6, 32, 20, 150, 4)
    return filled(
        FORM,
        project="Example",
        subject="Railway trough on two spans",
        spans=[(16,), (16,)],
        girder_width=1.5,
        girder_height=1.3,
        slab_width=3.5,
        slab_thickness=0.5,
        element_length=0.8,
        ballast_depth=0.6,
        ballast_below=0.4,
        track_load=6,
        girder_load=2,
        track_offset=0,
        sleeper_length=2.6,
        sleeper_width=0.25,
        sleeper_spacing=0.6,
        use_lm71="yes",
        use_sw0="yes",
        use_sw2="yes",
        train_line_load=0,
        train_clearance=0,
        alpha=1.21,
        cover=45,
        fck=40,
        alpha_cc=0.85,
        zones=[(0, 8.8, *span), (8.8, 23.2, *support), (23.2, 32, *span)],
    )
