"""The extremes of the reactions at a slab's columns, edges and walls. Upward on the slab is positive."""

from typing import NamedTuple

import numpy as np

from soffit.governing import first_largest
from soffit.slab.analysis import Analysis
from soffit.slab.model import Slab
from soffit.types import Array

_UPLIFT = 0.01  # of the support's greatest reaction
_NO_FORCE = 1e-6  # kN


class Reaction(NamedTuple):
    """In kN: the greatest at ULS, with its case, the least at ULS, and the greatest quasi-permanent one.

    At a column, `moments` are R·ex and R·ey in kNm, in the case of the greatest reaction.
    """

    support: str
    greatest: float
    case: str
    least: float
    quasi_permanent: float | None
    lifts: bool
    moments: tuple[float, ...]


def column_reactions(slab: Slab, analysis: Analysis) -> list[Reaction]:
    assert analysis.field.reactions is not None
    by_column = analysis.field.reactions.transpose(1, 0, 2)
    return [
        _extremes(column.name, own, analysis) for column, own in zip(slab.columns, by_column, strict=True)
    ]


def line_reactions(analysis: Analysis) -> list[Reaction]:
    """The total along each of the slab's `line_supports`, which are called S1, S2 and so on."""
    return [_extremes(f"S{n}", own[:, None], analysis) for n, own in enumerate(analysis.line_reactions.T, 1)]


def _extremes(support: str, reactions: Array, analysis: Analysis) -> Reaction:
    """`reactions` has a row for each case: the force, and then any moments."""
    field, forces = analysis.field, reactions[:, 0]
    ultimate, lasting = field.cases_at("ULS"), field.cases_at("quasi-permanent")
    case = int(ultimate[first_largest(forces[ultimate], scale=np.abs(analysis.applied).max())])
    least = float(forces[ultimate].min())
    return Reaction(
        support,
        float(forces[case]),
        field.cases[case].name,
        least,
        float(forces[lasting].max()) if lasting.size else None,
        bool(least < -_UPLIFT * np.abs(forces).max() - _NO_FORCE),
        tuple((reactions[case, 1:].round(6) + 0.0).tolist()),
    )
