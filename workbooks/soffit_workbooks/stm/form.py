"""What the strut-and-tie template asks for."""

from dataclasses import replace

from soffit.eurocode import parameters
from soffit.stm.member import StrutAndTieModel
from soffit.stm.model import Model, Section
from soffit.stm.templates.beams import MAX_TIES
from soffit.stm.validation import RANGES, validate_section
from soffit_workbooks import national
from soffit_workbooks.inputs.fields import BarSize, Choice, Flag, Quantity, Text
from soffit_workbooks.inputs.form import Form, Group
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.stm import fields, tables
from soffit_workbooks.stm.action_checks import ACTION_CHECKS
from soffit_workbooks.waivers import WAIVERS, read_waivers

CREATE_SHEET = "Create"
SHAPES = ("deep beam", "two-pile cap", "corbel", "dapped end", "wall with an opening")


def _length(name: str, label: str, symbol: str, help: str, least: float = 20) -> Quantity:
    return Quantity(name, label, least, 100_000, unit="mm", symbol=symbol, help=help, optional=True)


def _ties(name: str, label: str, help: str) -> Quantity:
    return Quantity(name, label, 0, MAX_TIES, whole=True, optional=True, help=help)


SECTION = Group(
    "Concrete and steel",
    (
        fields.THICKNESS,
        national.FCK,
        national.FYK,
        fields.TIE_OFFSET,
        fields.COVER,
        national.AGGREGATE,
        replace(
            tables.BOND, label="Bond condition", default="poor", help="Figure 8.2. A member may have its own."
        ),
        BarSize(
            "mesh_diameter",
            "Mesh bar size",
            *RANGES["mesh_diameter"],
            unit="mm",
            optional=True,
            help="Blank: Soffit chooses.",
        ),
        Quantity(
            "mesh_spacing",
            "Mesh spacing",
            *RANGES["mesh_spacing"],
            unit="mm",
            optional=True,
            help="Both ways, in each face.",
        ),
        Text("origin", "Origin of the model", optional=True, help="A remark for the Summary."),
    ),
    help=f"The model is on the sheets that follow. To have it drawn for you, see {CREATE_SHEET}.",
)
DIMENSIONS = Group(
    "Model from dimensions",
    (
        Choice("shape", "Shape", SHAPES, optional=True, synonyms={"pile cap": SHAPES[1], "wall": SHAPES[4]}),
        _length("height", "Overall height", "h", "Every shape.", 100),
        Quantity(
            "load",
            "Design load",
            0.1,
            1e6,
            unit="kN",
            symbol="F",
            optional=True,
            help="In all. Dapped end: the reaction.",
        ),
        _length("span", "Span", "L", "Beam, cap and wall: between the centres of the supports.", 200),
        _length("overhang", "Overhang", "e", "Beam, cap and wall: from the centre of a support to the end."),
        _length(
            "position",
            "Position of the load",
            "x",
            "Beam and wall: from the left support, or blank for midspan. Corbel and dapped end: from the face.",
        ),
        _length("load_bearing", "Bearing of the load", "a_F", "Beam, corbel and wall. Cap: the column."),
        _length("support_bearing", "Bearing of a support", "a_R", "Beam, dapped end and wall."),
        _length(
            "load_breadth",
            "Breadth of the load's bearing",
            "",
            "Across the thickness. Blank: all of it, or for a cap a square column.",
        ),
        _length(
            "support_breadth", "Breadth of a support's bearing", "", "Across the thickness. Blank: all of it."
        ),
        Flag(
            "distributed", "Load is distributed", optional=True, help="Beam: uniformly, on top of the span."
        ),
        _ties("ties_left", "Vertical ties, left", "Beam: between the left support and the load."),
        _ties("ties_right", "Vertical ties, right", "Beam: between the load and the right support."),
        _length("pile_diameter", "Pile diameter", "D", "Cap. The thickness is the cap's width.", 100),
        Quantity(
            "horizontal",
            "Horizontal load",
            0,
            1e6,
            unit="kN",
            symbol="H",
            optional=True,
            help="Corbel and dapped end: outwards on the bearing. 0.2·F is usual.",
        ),
        _length("column_width", "Column width", "b_c", "Corbel.", 100),
        _length("projection", "Projection", "l_c", "Corbel: from the column's face."),
        _length("tip_height", "Height at the tip", "h_t", "Corbel. Blank: as at the root."),
        _length("nib_height", "Height of the nib", "h_n", "Dapped end."),
        _length("nib_length", "Length of the nib", "l_n", "Dapped end."),
        _length("opening_x", "Opening, from the left support", "x_o", "Wall."),
        _length("opening_y", "Opening, above the soffit", "y_o", "Wall. 0 makes it a door.", 0),
        _length("opening_width", "Opening width", "b_o", "Wall."),
        _length("opening_height", "Opening height", "h_o", "Wall."),
    ),
    sheet=CREATE_SHEET,
    help="If you change these and not the model's tables, Run draws the model anew. With Shape blank, Run checks the "
    "tables as they are. The symbols are in the sketch on the Input sheet.",
)
STUDY = Group(
    "Height and ties study",
    (
        _length(
            "lever_arm_from", "Least lever arm", "z", "The height of the truss, from tie to top node.", 100
        ),
        _length("lever_arm_to", "Greatest lever arm", "z", "The concrete is made high enough for each.", 100),
        Quantity("lever_arm_count", "Lever arms to try", 1, 30, whole=True, default=7),
        Quantity("most_ties", "Most vertical ties in a shear span", 0, 9, whole=True, default=3),
        Choice("ties_in", "Shear spans with ties", ("both", "longer"), default="both"),
    ),
    sheet=CREATE_SHEET,
    help="For the deep beam or two-pile cap above.",
)
AUTOMATIC = Group(
    "Automatic model",
    (
        Flag(
            "inclined_ties",
            "Allow inclined ties",
            default=False,
            help="Otherwise horizontal and vertical only.",
        ),
        Quantity(
            "simplicity",
            "Steel accepted per member saved",
            0,
            20,
            unit="%",
            default=1.0,
            help="It applies to models with many members. A higher value gives fewer members and more steel.",
        ),
    ),
    sheet=CREATE_SHEET,
    help="It needs the outline, openings, loads and supports, and the nodes on which these act.",
)
RECORD = Group(
    "Filled in by Soffit",
    (
        Text("drawn_from", "The model was drawn from", optional=True, added=True),
        Text("table_stamps", "Stamps of its tables", optional=True, added=True),
    ),
    sheet=national.PARAMETERS_SHEET,
    help="They tell Soffit whether you have edited the model's dimensions or its tables. Leave them as they are.",
)


def section_of(inputs: Inputs) -> Section:
    names = (entry.name for entry in SECTION.fields if entry.name != "origin")
    section = Section(**inputs.pick(*names), parameters=national.read_parameters(inputs))
    validate_section(section)
    return section


def model_of(inputs: Inputs) -> Model:
    return tables.model_of(**inputs.pick(*(table.name for table in tables.TABLES)))


def member_of(inputs: Inputs) -> StrutAndTieModel:
    return StrutAndTieModel(model_of(inputs), section_of(inputs), waivers=read_waivers(inputs))


def _check_covers(inputs: Inputs) -> None:
    """The section's sizes do not depend on its materials, nor the mesh on either."""
    validate_section(Section(**inputs.pick("thickness", "tie_offset", "cover"), fck=30))


def _check_mesh(inputs: Inputs) -> None:
    validate_section(Section(1000, 30, 100, **inputs.pick("mesh_diameter", "mesh_spacing")))


def with_model(inputs: Inputs, model: Model, origin: str) -> Inputs:
    return inputs.with_values(**tables.rows_of(model), origin=origin)


_PARAMETERS = parameters.STRUT_AND_TIE, parameters.ANCHORAGE, parameters.BAR_GAPS, parameters.BENDS
FORM = Form(
    (SECTION, DIMENSIONS, STUDY, AUTOMATIC, national.parameter_group(*_PARAMETERS), RECORD),
    (*tables.TABLES, WAIVERS),
    cross_checks=(_check_covers, _check_mesh, national.read_parameters),
    action_checks=ACTION_CHECKS,
    names=tables.NAMES,
    leading_sheets=(*(table.sheet for table in tables.TABLES), CREATE_SHEET),
)
