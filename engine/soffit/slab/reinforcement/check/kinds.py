"""The kinds of check that are made on a slab's bars."""

from soffit.checks import CheckKind
from soffit.slab.field import LAYERS

_AMOUNT = "Least and most steel, and spacing"
_PLACING = "Gaps, cover, laps and lengths"
_LOCAL = "Bars at free edges, holes and columns"

# Each layer has its own line on the Summary for these two.
BENDING = {layer: CheckKind("bending", f"Bending, {layer}") for layer in LAYERS}
DUCTILITY = {layer: CheckKind("ductility", f"Bending, {layer}") for layer in LAYERS}

LEAST_STEEL = CheckKind("least-steel", _AMOUNT)
MOST_STEEL = CheckKind("most-steel", _AMOUNT)
SPACING = CheckKind("spacing", _AMOUNT)
CRACK_WIDTH = CheckKind("crack-width", "Crack width")
SHEAR = CheckKind("shear", "One-way shear")
COVERAGE = CheckKind("coverage", "Slab outside the results")
LAYERS_FIT = CheckKind("layers-fit", _PLACING)
GAP = CheckKind("gap", _PLACING)
SIDE_COVER = CheckKind("side-cover", _PLACING)
LAP = CheckKind("lap", _PLACING)
STOCK_LENGTH = CheckKind("stock-length", _PLACING)
EDGE_BARS = CheckKind("edge-bars", _LOCAL)
COLUMN_BARS = CheckKind("column-bars", _LOCAL)
COLUMN_BAND = CheckKind("column-band", _LOCAL)
