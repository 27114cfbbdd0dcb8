"""Whether the analysis can be trusted: equilibrium, the mesh, and what the model does not cover."""

from collections.abc import Iterator

import numpy as np

from soffit.checks import Check, CheckKind, Criterion
from soffit.tracing import apply, solved, step
from soffit.trough.envelopes import Envelope
from soffit.trough.extremes import MIN
from soffit.trough.model import Bridge
from soffit.trough.study import Convergence, Pair

EQUILIBRIUM, MESH = CheckKind("equilibrium", "Equilibrium"), CheckKind("mesh", "Mesh convergence")
TORSION = CheckKind("torsion", "Torsion of the girders")
DEEP_BEAM = CheckKind("deep-beam", "Girder as a deep beam")
HOLDING_DOWN = CheckKind("holding-down", "Holding down of bearings")

_DEEP = 3  # a member shorter than this many times its height is a deep beam: EN 1992-1-1 5.3.1(3)
_DECIMALS = 5  # of an imbalance in per cent; the rest is rounding error, which differs between computers


def check_equilibrium(balances: list[Pair]) -> list[Check]:
    advice = "The solution is not accurate. Use longer elements, or reduce the stiffnesses less"
    return [_compare(EQUILIBRIUM, pair, "By statics", "From the model", advice) for pair in balances]


def check_mesh(meshes: Convergence | None) -> list[Check]:
    if meshes is None:
        return [MESH.not_checked("No other mesh is within the limits. Change the length of the elements.")]
    advice = "Use shorter elements, or more shells across the slab"
    return [_compare(MESH, pair, "On this mesh", "On the other mesh", advice) for pair in meshes.pairs]


def _compare(kind: CheckKind, pair: Pair, first_is: str, second_is: str, advice: str) -> Check:
    first, second = (
        solved(first_is, "F_1", pair.first, pair.unit),
        solved(second_is, "F_2", pair.second, pair.unit),
    )
    share = 100 * abs(second - first) / solved("Largest value", "F_max", pair.scale, pair.unit)
    difference = step(
        "Difference", "Δ", apply("ROUND", share, _DECIMALS) if kind is EQUILIBRIUM else share, "%"
    )
    limit = solved("Limit", "Δ_max", 100 * pair.tolerance, "%", origin="chosen by Soffit")
    found_at = {"quantity": pair.description, "unit": pair.unit}
    criterion = Criterion(difference, limit, "%")
    return kind.check(criterion, pair.name, description=pair.description, advice=advice, **found_at)


def check_scope(bridge: Bridge, reactions: Envelope) -> Iterator[Check]:
    """The checks that this bridge needs, and that the analysis cannot give."""
    if bridge.model == "beam":
        yield TORSION.not_checked("The beam model gives no torsion. Choose another model.", clause="6.3")
    if min(bridge.spans) < _DEEP * bridge.section.girder_height:
        why = f"A span is less than {_DEEP} times the girder's height, so beam rules do not cover it."
        yield DEEP_BEAM.not_checked(why, clause="5.3.1(3)")
    least = reactions.ultimate.values[MIN, 0]
    if supports := ", ".join(str(index + 1) for index in np.flatnonzero(least < 0)):
        why = f"A bearing is in tension at support {supports}, by up to {-least.min():.0f} kN. "
        yield HOLDING_DOWN.not_checked(why + "The analysis assumes that it is held down.")
