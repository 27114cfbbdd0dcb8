"""The shell's template, and its examples."""

from dataclasses import replace

from soffit.checks import Materials
from soffit.errors import Problems
from soffit.eurocode import parameters
from soffit.shell.concrete import BAR_RANGE, COVER_RANGE, SPACING_RANGE, Meshes
from soffit.shell.member import ShellModel
from soffit.shell.model import DIAMETER_RANGE, FLAT, STRENGTH_RANGE, THINNESS_LIMIT, LoadedShell, check_shell
from soffit.shell.study import MAX_CASES, Sweep
from soffit.shell.validity import EDGE_SUPPORTS
from soffit_workbooks import national
from soffit_workbooks.inputs.fields import BarSize, Choice, Quantity
from soffit_workbooks.inputs.form import Form, Group, Table
from soffit_workbooks.inputs.values import Inputs, filled
from soffit_workbooks.shell import fields
from soffit_workbooks.waivers import WAIVERS, read_waivers

_STUDY, _PAPER = "Study", Sweep()
_RADIUS_RANGE = 1 / THINNESS_LIMIT, 1 / FLAT
_LOAD = replace(fields.LOAD, low=1e-3)

_SHELL = Group("Shell", (fields.KXX, fields.KYY, fields.KXY, fields.THICKNESS, fields.NU))
_LOADS = Group("Concentrated load", (_LOAD, fields.DIAMETER))
_EDGES = Group(
    "Edges",
    (
        fields.EDGE_DISTANCE,
        Choice(
            "edge_support",
            "Support of the edges",
            EDGE_SUPPORTS,
            optional=True,
            help="The weakest edge. Held: it cannot move. Sliding: a wall or diaphragm carries it, but it can "
            "spread. Free: nothing carries it.",
        ),
    ),
)
_GENERAL = Group(
    "Membrane forces from other loads",
    tuple(
        Quantity(f"general_{axes}", label, -1e5, 1e5, unit="kN/m", symbol=f"n_{axes},0", default=0.0)
        for axes, label in (("xx", "Force along x"), ("yy", "Force along y"), ("xy", "In-plane shear"))
    ),
    help="Design values, tension positive. Compression saves steel but loads the concrete, so run the "
    "calc with the least compression and again with the greatest.",
)
_SECTION = Group(
    "Section",
    (
        Choice(
            "material",
            "Material",
            ("concrete", "other"),
            default="concrete",
            help="Concrete is checked for steel and punching. Any other material is checked for its stress.",
        ),
        national.FCK,
        national.FYK,
        Quantity("cover", "Cover, both faces", *COVER_RANGE, unit="mm", symbol="c", default=25.0),
        BarSize(
            "bar",
            "Bar diameter",
            *BAR_RANGE,
            unit="mm",
            symbol="Ø",
            default=10.0,
            help="The x bars are outermost.",
        ),
        Quantity(
            "bottom_spacing", "Spacing, bottom mesh", *SPACING_RANGE, unit="mm", symbol="s_b", default=100.0
        ),
        Quantity("top_spacing", "Spacing, top mesh", *SPACING_RANGE, unit="mm", symbol="s_t", default=200.0),
        Quantity(
            "stress_limit",
            "Design strength, if not concrete",
            *STRENGTH_RANGE,
            unit="MPa",
            symbol="f_d",
            optional=True,
            help="Compared with the greatest von Mises stress.",
        ),
    ),
)
_SWEEP = Group(
    "Sweep",
    (
        Quantity("least_radius", "Least radius over thickness", *_RADIUS_RANGE, default=_PAPER.least_radius),
        Quantity("most_radius", "Greatest radius over thickness", *_RADIUS_RANGE, default=_PAPER.most_radius),
        Quantity(
            "radii",
            "Values of the radius",
            2,
            20,
            whole=True,
            default=float(_PAPER.radii),
            help="In equal ratios. Each is taken with both signs, for kxx and for kyy.",
        ),
        Quantity("least_spread", "Least d/t", 0.1, 100, default=_PAPER.least_spread),
        Quantity("most_spread", "Greatest d/t", 0.1, 100, default=_PAPER.most_spread),
        Quantity("spreads", "Values of d/t", 1, 50, whole=True, default=float(_PAPER.spreads)),
        Quantity("study_nu", "Poisson's ratio in the sweep", 0, 0.5, default=0.0, help="The paper used 0."),
    ),
    sheet=_STUDY,
    help="For the button Shell study. The sweep is used while the sheet FE results is empty.",
)
_FE_RESULTS = Table(
    "fe_results",
    "FE results",
    (
        *(
            replace(field, help="")
            for field in (_LOAD, fields.KXX, fields.KYY, fields.THICKNESS, fields.DIAMETER)
        ),
        replace(fields.NU, default=None),
        Quantity("mxx", "Moment", 1e-6, 1e5, unit="kNm/m", symbol="m_xx"),
    ),
    help="Optional, for the button Shell study: your own sagging moments under the load, in principal axes.",
    max_rows=MAX_CASES,
)


def model_of(inputs: Inputs) -> ShellModel:
    shell = LoadedShell(**inputs.pick("load", "kxx", "kyy", "thickness", "diameter", "nu", "kxy"))
    sizes, is_concrete = (
        inputs.pick("cover", "bar", "bottom_spacing", "top_spacing"),
        inputs["material"] == "concrete",
    )
    return ShellModel(
        shell,
        Meshes(national.read_materials(inputs), **sizes) if is_concrete else None,
        None if is_concrete else inputs["stress_limit"],
        **inputs.pick("edge_distance", "edge_support"),
        general=(inputs["general_xx"], inputs["general_yy"], inputs["general_xy"]),
        waivers=read_waivers(inputs),
    )


def _check_run(inputs: Inputs) -> None:
    """Each check takes only the cells that it rests on."""
    with Problems() as problems:
        with problems.gathering():
            shape = inputs.pick("kxx", "kyy", "kxy", "thickness")
            diameter = inputs.sound("diameter", DIAMETER_RANGE[0])
            check_shell(LoadedShell(1.0, **shape, diameter=diameter, nu=inputs.sound("nu", 0.0)))
        if inputs["material"] == "concrete":
            Meshes(Materials(30, 500), **inputs.pick("cover", "bar")).check(inputs["thickness"])


def _check_study(inputs: Inputs) -> None:
    from soffit_workbooks.shell.study import shells_of

    shells_of(inputs)


FORM = Form(
    (
        _SHELL,
        _LOADS,
        _EDGES,
        _GENERAL,
        _SECTION,
        _SWEEP,
        national.parameter_group(
            parameters.BENDING, parameters.PUNCHING, ("peak_spacing_factor", "peak_spacing_max")
        ),
    ),
    (_FE_RESULTS, WAIVERS),
    cross_checks=(national.read_parameters,),
    action_checks={"run": (_check_run,), "study": (_check_study,)},
)


def dome() -> Inputs:
    return filled(
        FORM,
        subject="Concrete dome under a plant load",
        kxx=1 / 25,
        kyy=1 / 40,
        thickness=0.12,
        load=75,
        diameter=0.4,
        edge_distance=6,
        edge_support="held",
        general_xx=-60,
        general_yy=-25,
        bottom_spacing=150,
    )


def hypar() -> Inputs:
    return filled(
        FORM,
        subject="Concrete hypar, with x and y along its straight lines",
        kxx=0,
        kyy=0,
        kxy=0.04,
        thickness=0.12,
        load=50,
        diameter=0.3,
        edge_distance=5,
        edge_support="held",
        general_xy=-55,
    )


def steel_cylinder() -> Inputs:
    return filled(
        FORM,
        subject="Steel tank wall under a bracket",
        kxx=0,
        kyy=1 / 4,
        thickness=0.012,
        nu=0.3,
        load=12,
        diameter=0.08,
        edge_distance=3,
        edge_support="sliding",
        material="other",
        stress_limit=235,
    )
