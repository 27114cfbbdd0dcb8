"""Vertical rail traffic to EN 1991-2 section 6: load models, dynamic factors and spreading. kN and m."""

from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType

import numpy as np

from soffit.errors import Problems
from soffit.traffic.influence import Train
from soffit.types import Number

MAX_AXLES = 200
# Wheel loads in the ratio 1.25 to 1 on rails 1.5 m apart put an axle's load this far off centre. 6.3.5.
WHEEL_IMBALANCE = 1.5 / 18


def _two_blocks(load: float, length: float, gap: float) -> Train:
    return Train(blocks=((-gap / 2 - length, -gap / 2, load), (gap / 2, gap / 2 + length, load)))


# The position of a load model is that of its centre. Figure 6.1 and table 6.1.
LOAD_MODELS = MappingProxyType(
    {
        "LM71": Train(
            axles=tuple((offset, 250.0) for offset in (-2.4, -0.8, 0.8, 2.4)),
            blocks=((-np.inf, -3.2, 80.0), (3.2, np.inf, 80.0)),
        ),
        "SW/0": _two_blocks(133.0, 15.0, 5.3),
        "SW/2": _two_blocks(150.0, 25.0, 7.0),
    }
)


def own_train(axles: Sequence[tuple[float, float]], line_load: float = 0.0, clearance: float = 0.0) -> Train:
    """A train of (distance, load) axles, placed by distance 0.

    `line_load` runs on without end from `clearance` beyond the outer axles.
    """
    with Problems() as problems:
        if not 1 <= len(axles) <= MAX_AXLES:
            problems.add("axles", f"expected 1 to {MAX_AXLES} axles, found {len(axles)}")
        for row, (distance, load) in enumerate(axles):
            if not 0 < load < np.inf:
                problems.add("axles", f"expected a downward load, found {load:g}", row=row, column="load")
            if not np.isfinite(distance) or (row and distance <= axles[row - 1][0]):
                message = "expected more than in the row above: enter each axle's distance from the front"
                problems.add("axles", message, row=row, column="distance")
        problems.within("train_line_load", line_load, 0, 1000, "kN/m")
        problems.within("train_clearance", clearance, 0, 100, "m")
    ends = (-np.inf, axles[0][0] - clearance, line_load), (axles[-1][0] + clearance, np.inf, line_load)
    return Train(tuple(axles), ends if line_load else ())


def through_sleepers(train: Train, spacing: float, length: float) -> Train:
    """Share each axle 1:2:1 between three sleepers, and spread it over `length` beneath each. 6.3.6.1, 6.3.6.2."""
    patches = tuple(
        (offset + shift - length / 2, offset + shift + length / 2, share * load / length)
        for offset, load in train.axles
        for shift, share in ((-spacing, 0.25), (0.0, 0.5), (spacing, 0.25))
    )
    return replace(train, axles=(), blocks=train.blocks + patches)


def through_ballast(size: Number, depth: Number) -> Number:
    """The size of a sleeper's footprint after spreading at 4:1 through `depth` of ballast. 6.3.6.2."""
    return size + depth / 2


def determinant_length(spans: Sequence[float]) -> float:
    """LΦ of a simple or continuous main girder. Table 6.2, cases 5.1 and 5.2."""
    k = 1.0 if len(spans) == 1 else 1 + min(len(spans), 5) / 10
    return max(k * sum(spans) / len(spans), *spans)


def slab_determinant_length(span: Number) -> Number:
    """LΦ of a trough's slab that spans between the girders. Table 6.2, case 4.3."""
    return 2 * span + 3


def phi2(length: Number) -> Number:
    """Φ2, for carefully maintained track. (6.4)."""
    return np.clip(1.44 / (np.sqrt(length) - 0.2) + 0.82, 1.0, 1.67)


def phi3(length: Number) -> Number:
    """Φ3, for track with standard maintenance. (6.5)."""
    return np.clip(2.16 / (np.sqrt(length) - 0.2) + 0.73, 1.0, 2.0)


DYNAMIC_FACTORS = MappingProxyType({"phi2": phi2, "phi3": phi3})
