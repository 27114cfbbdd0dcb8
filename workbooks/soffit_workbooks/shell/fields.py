"""The shell's inputs that the template and the worksheet functions share."""

from soffit.shell import model
from soffit_workbooks.inputs.fields import Quantity

LOAD = Quantity(
    "load",
    "Load",
    *model.LOAD_RANGE,
    unit="kN",
    symbol="P",
    help="Normal to the shell, pushing on its top face. For the checks, the design value.",
)
KXX = Quantity(
    "kxx",
    "Curvature along x",
    *model.CURVATURE_RANGE,
    unit="1/m",
    symbol="k_xx",
    help="1/radius. Positive for a dome, negative for a bowl, 0 along a cylinder's axis.",
)
KYY = Quantity(
    "kyy",
    "Curvature along y",
    *model.CURVATURE_RANGE,
    unit="1/m",
    symbol="k_yy",
    help="A saddle has curvatures of opposite sign.",
)
KXY = Quantity(
    "kxy",
    "Twist",
    *model.CURVATURE_RANGE,
    unit="1/m",
    symbol="k_xy",
    default=0.0,
    help="The shell lies (kxx·x² + 2·kxy·x·y + kyy·y²)/2 below its tangent plane.",
)
THICKNESS = Quantity("thickness", "Thickness", *model.THICKNESS_RANGE, unit="m", symbol="t")
DIAMETER = Quantity(
    "diameter",
    "Diameter of the loaded circle",
    *model.DIAMETER_RANGE,
    unit="m",
    symbol="d",
    help="For a square bearing, the circle of the same area.",
)
NU = Quantity("nu", "Poisson's ratio", *model.NU_RANGE, symbol="ν", default=0.2)
EDGE_DISTANCE = Quantity(
    "edge_distance",
    "Distance to the nearest edge",
    *model.EDGE_DISTANCE_RANGE,
    unit="m",
    symbol="a",
    optional=True,
    help="From the load's centre to any edge, rib or opening. It must be at least the influence length.",
)
