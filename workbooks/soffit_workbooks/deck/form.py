"""The deck template."""

from dataclasses import replace
from typing import Any

from soffit.deck.design.limits import LIMITS
from soffit.deck.design.model import LAYERS, SERVICE_COMBINATIONS, ZONES, Factors
from soffit.eurocode import parameters
from soffit.traffic.road import LANE_PRESSURES, MAX_AXLES, MAX_VEHICLE_LENGTH, TANDEM_AXLES
from soffit_workbooks import national
from soffit_workbooks.deck import fields, reading
from soffit_workbooks.deck.action_checks import ACTION_CHECKS
from soffit_workbooks.inputs.fields import BarSize, Choice, Flag, Quantity
from soffit_workbooks.inputs.form import Form, Group, Table
from soffit_workbooks.waivers import WAIVERS

_MODELS, _LOADS, _TABLES = "Models", "Loads", "Tables"


def _thickness(place: str, label: str, symbol: str, help: str = "") -> Quantity:
    return Quantity(f"thickness_{place}", f"Thickness at {label}", 0.1, 3, unit="m", symbol=symbol, help=help)


def _limited(name: str, label: str, **options: Any) -> Quantity:
    low, high, unit = LIMITS[name]
    return Quantity(name, label, low, high, unit=unit, **options)


def _factor(name: str, label: str, symbol: str, help: str = "") -> Quantity:
    return _limited(name, label, symbol=symbol, default=getattr(Factors(), name, 1.0), help=help)


def _bar(name: str, label: str, symbol: str = "", default: float | None = None) -> Quantity:
    low, high, unit = LIMITS[name]
    return BarSize(name, label, low, high, unit=unit, symbol=symbol, default=default)


_GEOMETRY = Group(
    "Deck",
    (
        fields.SPAN,
        replace(fields.CANTILEVER, label="Left cantilever"),
        fields.CANTILEVER_RIGHT,
        _thickness("edge", "the edges", "h_edge"),
        _thickness("support", "the supports", "h_sup"),
        _thickness("midspan", "midspan", "h_mid", "It varies linearly between the three."),
        Quantity(
            "support_width",
            "Width of each support",
            0,
            5,
            unit="m",
            symbol="b_sup",
            default=0.0,
            help="Only for where the shear check starts.",
        ),
        Flag(
            "direct_support",
            "The supports lie under the slab",
            default="yes",
            help="Yes: shear is checked from d off their faces. No: from the faces.",
        ),
        *fields.EDGE_BEAMS,
    ),
)
_REINFORCEMENT = Group(
    "Concrete and bars",
    (
        national.FCK,
        national.FYK,
        _limited(
            "cover_top",
            "Cover, top",
            symbol="c_top",
            help="To the bars across the deck, which lie outermost.",
        ),
        _limited("cover_bottom", "Cover, bottom", symbol="c_bot"),
        replace(
            _bar("bar_top", "Top bars across the deck", "φ_top", 16.0),
            help="Soffit chooses the spacing. Own bars, on the Tables sheet, overrule both.",
        ),
        _bar("bar_bottom", "Bottom bars across the deck", "φ_bot", 16.0),
        _bar("bar_along", "Bars along the bridge", "φ_along", 12.0),
        national.AGGREGATE,
        replace(national.CREEP, symbol="φ_creep"),
    ),
)
_HAND = Group(
    "Hand calculation for one wheel",
    (
        fields.LOAD,
        fields.LOAD_WIDTH,
        fields.LOAD_LENGTH,
        fields.Y_LOAD,
        replace(fields.Y_SECTION, label="Section for moment, from the left edge"),
        replace(
            fields.Y_SECTION, name="y_shear", label="Section for shear, from the left edge", symbol="y_v"
        ),
        fields.MOMENT_METHOD,
        fields.SHEAR_METHOD,
        fields.CLAMPED,
        Quantity(
            "dummy_c1",
            "Own coefficient for the dummy loads",
            0,
            5,
            symbol="C_1,own",
            optional=True,
            help="Blank: the published one. The Dummy loads sheet fits both to the plate.",
        ),
        Quantity(
            "dummy_c2",
            "Own length for the dummy loads",
            -50,
            100,
            unit="m",
            symbol="C_2,own",
            optional=True,
            help="Blank: 1.3 m.",
        ),
        fields.STEP,
    ),
    sheet=_MODELS,
)
_PLATE = Group(
    "Plate model",
    (
        *fields.PLATE_MODEL,
        _limited(
            "averaging_moment",
            "Average the ultimate moment over",
            default=0.0,
            help="Along the bridge. 0 takes the peak.",
        ),
        _limited(
            "averaging_shear",
            "Average the ultimate shear over",
            default=0.0,
            help="Both are checked against Pacoste et al. (2012).",
        ),
        Flag(
            "list_all_traffic",
            "List the traffic at every section",
            default="no",
            help="No: only where a check uses it.",
        ),
    ),
    sheet=_MODELS,
)
_PERMANENT = Group(
    "Permanent loads",
    (
        _limited("concrete_weight", "Unit weight of the concrete", symbol="γ_con", default=25.0),
        _limited(
            "surfacing",
            "Thickness of surfacing and fill",
            symbol="t_f",
            help="On the carriageway. Wheels spread through it.",
        ),
        _limited("surfacing_weight", "Unit weight of the surfacing", symbol="γ_f", default=23.0),
        _limited("verge_load", "Kerbs and finishes on the verges", symbol="g_verge"),
        _limited(
            "parapet_load",
            "Parapet on each edge",
            symbol="g_par",
            help="The edge beams' weight is added for you.",
        ),
    ),
    sheet=_LOADS,
)
_TRAFFIC = Group(
    "Traffic",
    (
        Quantity(
            "verge_left",
            "Left edge to the kerb",
            0,
            40,
            unit="m",
            symbol="v_L",
            help="The carriageway lies between the kerbs.",
        ),
        Quantity("verge_right", "Right edge to the kerb", 0, 40, unit="m", symbol="v_R"),
        Flag(
            "load_model_1",
            "Load model 1",
            default="yes",
            help="EN 1991-2 4.3.2: tandems and distributed load.",
        ),
        *(
            _factor(
                f"alpha_tandem_{n}", f"Factor on the tandem in lane {n}", f"α_Q{n}", f"Axles of {load:g} kN."
            )
            for n, load in enumerate(TANDEM_AXLES, 1)
        ),
        *(
            _factor(
                f"alpha_lane_{n}",
                f"Factor on the distributed load in lane {n}",
                f"α_q{n}",
                f"{load:g} kN/m².",
            )
            for n, load in enumerate(LANE_PRESSURES, 1)
        ),
        _factor("alpha_remaining", "Factor on further lanes and the remaining area", "α_qr", "2.5 kN/m²."),
        _limited(
            "footway_load",
            "Crowd on the verges, with load model 1",
            symbol="q_fk",
            help="3 for footways (table 4.4a), else 0.",
        ),
        _limited(
            "crowd_load",
            "Crowd on the verges, alone",
            symbol="q_f,alone",
            default=0.0,
            help="5 for footways (5.3.2.1), else 0.",
        ),
        Flag(
            "load_model_2",
            "Load model 2",
            default="yes",
            help="EN 1991-2 4.3.3: one axle of 400 kN, or one of its wheels.",
        ),
        _factor("beta_axle", "Factor on load model 2", "β_Q"),
    ),
    sheet=_LOADS,
    help="With neither load model and no vehicle of your own, the deck is not designed.",
)
_FACTORS = Group(
    "Combinations",
    (
        _factor("gamma_g_sup", "Permanent loads, adverse", "γ_G,sup", "EN 1990 table A2.4(B)."),
        _factor("gamma_g_inf", "Permanent loads, relieving", "γ_G,inf"),
        _factor("gamma_q", "Traffic", "γ_Q"),
        _factor(
            "surfacing_sup",
            "Upper value of the surfacing",
            "k_f,sup",
            "EN 1991-1-1 5.2.3(3): 1.2 if resurfacing is included.",
        ),
        _factor("surfacing_inf", "Lower value of the surfacing", "k_f,inf"),
        replace(
            _factor("psi_0", "Combination value of traffic", "ψ_0", "Only for (6.10a). EN 1990 table A2.1."),
            added=True,
        ),
        _factor("psi_1_axles", "Frequent value of axle loads", "ψ_1,axle", "EN 1990 table A2.1."),
        _factor("psi_1_distributed", "Frequent value of distributed traffic", "ψ_1,UDL"),
        _factor("psi_2", "Quasi-permanent value of traffic", "ψ_2"),
        Choice(
            "crack_combination",
            "Combination for crack width",
            SERVICE_COMBINATIONS,
            default="quasi-permanent",
            help="EN 1992-2 table 7.101N recommends quasi-permanent.",
        ),
    ),
    sheet=_LOADS,
)
_VEHICLE = Table(
    "vehicle",
    "Own vehicle",
    (
        Quantity("distance", "Distance from the front axle", 0, MAX_VEHICLE_LENGTH, unit="m"),
        _limited("load", "Axle load"),
        _limited("track", "Wheel centres apart"),
        _limited("wheel_width", "Wheel size across"),
        _limited("wheel_length", "Wheel size along"),
    ),
    sheet=_TABLES,
    help="Optional: a row for each axle, with its dynamic factor in the load. The vehicle drives alone, "
    "either way, anywhere between the kerbs. Wheels 0 apart are one wheel.",
    max_rows=MAX_AXLES,
)
_BARS = Table(
    "bars",
    "Own bars",
    (
        Choice("layer", "Layer", LAYERS),
        Choice("zone", "Zone", ZONES),
        _bar("diameter", "Diameter"),
        _limited("spacing", "Spacing", optional=True),
    ),
    sheet=_TABLES,
    help="Optional: bars to check in place of those that Soffit would choose. With the spacing blank, it chooses that.",
    max_rows=len(LAYERS) * len(ZONES),
)
_RANGES = Table(
    "study",
    "Ranges of the parametric study",
    (
        Choice("parameter", "Parameter", tuple(reading.STUDY_PARAMETERS)),
        Quantity("first", "From", 0, 50),
        Quantity("last", "To", 0, 50),
        Quantity("count", "Number of values", 1, 200, whole=True),
    ),
    sheet=_TABLES,
    help="For the Deck study button, which solves every combination. Span and thickness (at the supports) "
    "are in m. The cantilever ratio is to the span, and the edge and midspan ratios are to that thickness. "
    "What has no row stays as it is in the calc.",
    max_rows=len(reading.STUDY_PARAMETERS),
)
_NATIONAL = national.parameter_group(
    parameters.ACTIONS,
    parameters.BENDING,
    parameters.SHEAR,
    parameters.PUNCHING,
    parameters.CRACKING,
    parameters.BAR_GAPS,
    ("beta_edge", "main_spacing_factor", "main_spacing_max", "peak_spacing_factor", "peak_spacing_max"),
)

FORM = Form(
    (_GEOMETRY, _REINFORCEMENT, _HAND, _PLATE, _PERMANENT, _TRAFFIC, _FACTORS, _NATIONAL),
    (_VEHICLE, _BARS, _RANGES, WAIVERS),
    cross_checks=reading.CROSS_CHECKS,
    action_checks=ACTION_CHECKS,
    leading_sheets=(_PLATE.sheet, _PERMANENT.sheet),
)
