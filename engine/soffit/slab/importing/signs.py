"""Testing the declared signs against the data.

Equilibrium gives the load that a moment field carries: q = -(mx,xx + 2 mxy,xy + my,yy), downward when sagging
is positive. Supports are small, so under gravity q is downward nearly everywhere, and the supports hog.
Shear is the gradient of the moments: it cannot tell top from bottom, but it shows wrong axes and units.
The moments alone show the direction of the axes too, if the plate is isotropic.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from soffit.slab.importing.conventions import Convention
from soffit.slab.importing.gradients import Stencils, stencils
from soffit.slab.importing.nodal import Nodal
from soffit.slab.importing.turning import apparent_turn, turn_with
from soffit.slab.model import Slab
from soffit.types import Array, Indices, Mask

Verdict: TypeAlias = Literal["agrees", "contradicts", "not checked"]

_CASES_TRIED = 5
_FEWEST_FITS = 4
_FEWEST_IN_SURFACE = 20
_MAJORITY = 0.6  # of the area; the opposite finding may hold for a third of this
_TIGHT, _CLOSE, _FAR = 0.05, 0.3, 0.6  # typical misfit of shear, as a share of the typical shear
# The least agreement between points, and the least turn in degrees, that count: in the whole slab and in a part of it.
_TURN_OF_WHOLE, _TURN_OF_PART = (0.6, 5.0), (0.85, 15.0)
_CLEARLY_BETTER = 0.75  # one misfit as a share of another
_ONLY_IF = "only if"  # marks evidence for other axes, as against a mere misfit
_SWAPPED = f"the moments carry their full load {_ONLY_IF} mx and my change places"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    evidence: str


@dataclass(frozen=True)
class SignCheck:
    """Findings for one case. `convention` is the declared one, with any sign corrected that changes no steel.

    `weighed` takes `shear` together with what the moments alone show.
    """

    case: int
    load: Finding
    supports: Finding
    shear: Finding
    twist: Finding
    convention: Convention
    reversed_surfaces: tuple[int, ...] = ()
    weighed: Finding | None = None

    @property
    def axes(self) -> Finding:
        return self.weighed or self.shear

    @property
    def sign(self) -> Verdict:
        """Whether top and bottom are the right way round. Findings that disagree settle nothing."""
        verdicts = {self.load.verdict, self.supports.verdict} - {"not checked"}
        return verdicts.pop() if len(verdicts) == 1 else "not checked"


def check_signs(
    nodal: Nodal,
    convention: Convention,
    slab: Slab | None = None,
    *,
    case: int | None = None,
    upward: bool = False,
) -> SignCheck:
    """Test `case`, or else the heaviest case that settles the sign. `upward` is for a raft on soil."""
    fits = stencils(nodal.xy @ convention.axes, nodal.surface)
    heaviest = np.argsort(-(nodal.values[..., :3] ** 2).sum(axis=(1, 2)), kind="stable")[:_CASES_TRIED]
    checks = []
    for index in heaviest.tolist() if case is None else [case]:
        checks.append(_check_case(nodal, fits, convention, slab, index, upward))
        if {checks[-1].load.verdict, checks[-1].supports.verdict} != {"not checked"}:
            return checks[-1]
    return checks[0]


def _check_case(
    nodal: Nodal, fits: Stencils, convention: Convention, slab: Slab | None, case: int, upward: bool
) -> SignCheck:
    values = Convention(convention.sagging, convention.twist).to_ours(nodal.values[case])
    supports = _supports(nodal.xy, values[:, 0] + values[:, 1], slab, upward)
    if fits.at.size < _FEWEST_FITS:
        too_few = Finding("not checked", "too few points lie among others to find a gradient")
        unsigned = replace(convention, shear=(convention.sagging, convention.sagging))
        return SignCheck(case, too_few, supports, too_few, too_few, unsigned)
    d = fits.derivatives(values[:, :3])
    shear, twist, shear_signs = _shear(d, values[fits.at, 3:].T, fits.area)
    bending, twisting = -(d[2, 0] + d[4, 1]), -2 * d[3, 2]
    if twist.verdict == "not checked":
        twist = _twist_from_load(bending, twisting, fits.area)
    if twist.verdict == "not checked":
        misfits = (turn_with(sign, d, fits.area).misfit for sign in (1, -1))
        twist = _better(next(misfits), next(misfits), _CLOSE, "the moments fit a plate")
    load = bending + (-twisting if twist.verdict == "contradicts" else twisting)
    if shear.verdict == "not checked" and _seems_swapped(load, -(d[2, 1] + d[4, 0]), twisting, fits.area):
        shear = Finding("contradicts", _SWAPPED)
    if shear.verdict != "contradicts":
        shear = _turned_part(d, values[fits.at, 3:].T, fits, nodal) or shear
    axes = shear if _ONLY_IF in shear.evidence else _axes(d, values[fits.at, 3:].T, fits, nodal, shear)
    # Where nothing is applied the terms cancel, and what is left of them is not counted.
    terms = np.abs(d[2, 0]) + np.abs(d[4, 1]) + np.abs(twisting)
    noise = 1e-4 * np.abs(values[:, :3]).max() / fits.radius**2
    votes = np.sign(load) * (np.abs(load) > np.maximum(0.1 * terms, noise)) * (-1 if upward else 1)
    area = fits.area * _clear_of_supports(nodal.xy[fits.at], fits.radius, slab)
    surface = nodal.surface[fits.at]
    large = np.flatnonzero(np.bincount(surface[area > 0]) >= _FEWEST_IN_SURFACE).tolist()
    reversed_surfaces = tuple(s for s in large if _majority(votes, area * (surface == s)) == "contradicts")
    found = replace(convention, shear=shear_signs)
    if twist.verdict == "contradicts" and convention.angle % 90 == 0:
        found = replace(found, twist=-convention.twist)
    return SignCheck(case, _load(load, votes, area), supports, shear, twist, found, reversed_surfaces, axes)


def carried_load(xy: Array, moments: Array, slab: Slab) -> float:
    """The typical downward load in kN/m² of the heaviest of these cases; NaN where that cannot be told."""
    fits = stencils(xy, np.zeros(len(xy), dtype=np.intp))
    area = fits.area * _clear_of_supports(xy[fits.at], fits.radius, slab)
    if np.count_nonzero(area) < _FEWEST_FITS:
        return np.nan
    # Either sign of mxy is allowed, since the data may not have settled it.
    derivatives = map(fits.derivatives, moments)
    return max(_median(-d[2, 0] - d[4, 1] + twist * d[3, 2], area) for d in derivatives for twist in (2, -2))


def _axes(d: Array, shear: Array, fits: Stencils, nodal: Nodal, by_shear: Finding) -> Finding:
    """Shear forces that fit loosely may come from a coarse mesh or from turned axes. The moments tell which."""
    xy = nodal.xy[fits.at]
    turned = _turn(d, shear, fits.area, _TURN_OF_WHOLE)
    if by_shear.verdict == "contradicts" and not (turned and turned.verdict == "contradicts"):
        return by_shear
    if turned:
        return replace(turned, evidence=f"{turned.evidence}. Check the direction of the export's x axis")
    for part in _parts(xy, nodal.surface[fits.at]):
        if turned := _turn(d[..., part], shear[:, part], fits.area[part], _TURN_OF_PART):
            x, y = np.median(xy[part], axis=0)
            return replace(
                turned, evidence=f"round x = {x:.1f}, y = {y:.1f} m {turned.evidence}. Align the local axes"
            )
    if by_shear.verdict == "agrees":
        return by_shear
    size = _size(shear, fits.area)
    ratio = _median(np.hypot(*_best_fit(d, shear, fits.area)[2]), fits.area) / size if size else 1.0
    if apparent_turn(d, fits.area).agreement >= _TURN_OF_WHOLE[0] and abs(ratio - 1) < _CLOSE:
        return Finding("agrees", f"{by_shear.evidence}. The moments alone confirm the direction of the axes")
    remedy = (
        "Check the local axes and the units, or refine the mesh" if size else "Export the shear forces too"
    )
    return Finding("not checked", f"{by_shear.evidence}, and the moments alone do not settle it. {remedy}")


def _turn(d: Array, shear: Array, area: Array, least: tuple[float, float]) -> Finding | None:
    """The moments of a ribbed or cracked slab can seem turned, so shear forces have the last word."""
    turn = apparent_turn(d, area)
    if turn.agreement < least[0] or abs(turn.angle) < least[1]:
        return None
    evidence = f"the moments fit an x axis that is turned about {turn.angle:.0f}° further"
    if not _size(shear, area):
        return Finding(
            "not checked", f"{evidence}, or else a ribbed or cracked slab. Export the shear forces too"
        )
    declared, turned = (_best_fit(d, shear, area, angle)[0] for angle in (0.0, turn.angle))
    if turned < _CLEARLY_BETTER * declared:
        return Finding("contradicts", f"{evidence}, and so do the shear forces")
    # Rough shear forces fit a small turn hardly worse than none, and so cannot refute it.
    refuted = declared < min(_CLEARLY_BETTER * turned, _CLOSE) or declared < min(turned, _TIGHT)
    return None if refuted else Finding("not checked", evidence)


def _turned_part(d: Array, shear: Array, fits: Stencils, nodal: Nodal) -> Finding | None:
    """One surface or corner of a slab may have other axes than the rest. A test of the whole misses that."""
    xy = nodal.xy[fits.at]
    for part in _parts(xy, nodal.surface[fits.at]):
        own, area = d[..., part], fits.area[part]
        if shear.size:
            evidence = _shear(own, shear[:, part], area)[0].evidence
        else:
            bending, twisting = -(own[2, 0] + own[4, 1]), -2 * own[3, 2]
            load = min((bending + twisting, bending - twisting), key=lambda q: _spread_of(q, area)[1])
            evidence = _SWAPPED * _seems_swapped(load, -(own[2, 1] + own[4, 0]), twisting, area)
        if _ONLY_IF in evidence:
            x, y = np.median(xy[part], axis=0)
            return Finding(
                "contradicts", f"round x = {x:.1f}, y = {y:.1f} m {evidence}. Align the local axes"
            )
    return None


def _parts(xy: Array, surface: Indices) -> Iterator[Mask]:
    """Each surface, then each of nine and of sixteen tiles, if it has points enough."""
    shares = (xy - xy.min(axis=0)) / (np.ptp(xy, axis=0) + 1e-9)
    for labels in (surface, *((shares * count).astype(np.intp) @ (count, 1) for count in (3, 4))):
        yield from (labels == label for label in np.flatnonzero(np.bincount(labels) >= _FEWEST_IN_SURFACE))


def _median(values: Array, weights: Array) -> float:
    return float(np.quantile(values, 0.5, weights=weights, method="inverted_cdf"))


def _majority(votes: Array, weights: Array) -> Verdict:
    agreeing, opposed = (weights[votes == side].sum() / weights.sum() for side in (1, -1))
    if max(agreeing, opposed) < max(_MAJORITY, 3 * min(agreeing, opposed)):
        return "not checked"
    return "agrees" if agreeing > opposed else "contradicts"


def _clear_of_supports(xy: Array, radius: Array, slab: Slab | None) -> Array:
    import shapely

    if slab is None or not (slab.columns or slab.walls):
        return np.ones(len(xy))
    columns = [shapely.Polygon(column.ring()) for column in slab.columns]
    held = shapely.union_all([*columns, *(shapely.LineString([wall.start, wall.end]) for wall in slab.walls)])
    clear: Array = (shapely.distance(shapely.points(xy), held) > 0.75 * radius).astype(float)
    return clear


def _load(load: Array, votes: Array, area: Array) -> Finding:
    if np.count_nonzero(area) < _FEWEST_FITS:
        return Finding("not checked", "too few points lie clear of the supports")
    verdict, typical = _majority(votes, area), _median(load, area)
    if verdict == "not checked":
        return Finding(verdict, "the moments carry no load that is spread over most of the slab")
    share = area[votes == (1 if verdict == "agrees" else -1)].sum() / area.sum()
    direction = "downward" if typical > 0 else "upward"
    return Finding(
        verdict, f"the moments carry about {abs(typical):.3g} kN/m² {direction}, over {share:.0%} of the area"
    )


def _supports(xy: Array, moment_sum: Array, slab: Slab | None, upward: bool) -> Finding:
    """mx + my at inner columns and at the middle of fixed supports. Elsewhere a support need not hog."""
    import shapely

    places = []
    if slab is not None:
        edge = shapely.LinearRing(slab.outline)
        inner = (
            c for c in slab.columns if edge.distance(shapely.Point(c.x, c.y)) > 1 + max(c.size_x, c.size_y)
        )
        places = [np.array([column.x, column.y]) for column in inner]
        places += [np.add(w.start, w.end) / 2 for w in slab.line_supports() if w.support == "fixed"]
    reach = 0.3 if slab is None else 0.3 + slab.thickness
    distances = (np.hypot(*(xy - place).T) for place in places)
    found = np.array([moment_sum[away.argmin()] for away in distances if away.min() <= reach])
    found = found[np.abs(found) > 0.1 * np.abs(moment_sum).max()]
    if not found.size:
        return Finding(
            "not checked", "no inner column or fixed support has a large moment at a point near it"
        )
    verdict = _majority(np.sign(found) * (1 if upward else -1), np.ones(found.size))
    return Finding(verdict, f"{np.sum(found < 0)} of {found.size} inner columns and fixed supports hog")


def _size(shear: Array, area: Array) -> float:
    return _median(np.hypot(*shear), area) if shear.size else 0.0


def _fit(
    d: Array, shear: Array, area: Array, twist: int, angle: float = 0.0, mx: int = 0
) -> tuple[float, Array, Array]:
    """The misfit of the shear forces, their signs, and the moment gradient. `mx` is the column taken for mx."""
    dx, dy = np.tensordot(Convention(angle=angle).axes.T, d[:2], axes=1)
    gradient = np.array([dx[mx] + twist * dy[2], dy[1 - mx] + twist * dx[2]])
    product = gradient * shear
    signs = np.where((np.sign(product) * np.sqrt(np.abs(product))) @ area < 0, -1.0, 1.0)
    return _median(np.hypot(*(shear * signs[:, None] - gradient)), area) / _size(shear, area), signs, gradient


def _best_fit(
    d: Array, shear: Array, area: Array, angle: float = 0.0, mx: int = 0
) -> tuple[float, Array, Array]:
    return min((_fit(d, shear, area, twist, angle, mx) for twist in (1, -1)), key=lambda fit: fit[0])


def _shear(d: Array, shear: Array, area: Array) -> tuple[Finding, Finding, tuple[int, int]]:
    """Programs differ in the sign of each shear, so that is found here and not tested."""
    size = _size(shear, area)
    if size == 0:
        absent = Finding("not checked", "the export has no shear forces")
        return absent, absent, (1, 1)

    (misfit, signs, gradient), (opposite, other_signs, _) = (_fit(d, shear, area, twist) for twist in (1, -1))
    twist = _better(misfit, opposite, _CLOSE, "the shear forces fit")
    if twist.verdict == "contradicts":
        misfit, signs = opposite, other_signs
    rivals = {"mx and my change places": _best_fit(d, shear, area, mx=1)[0]}
    for angle in range(-75, 91, 15):
        rivals[f"the x axis is turned about {angle}° further"] = _best_fit(d, shear, area, angle)[0]
    rival = min(rivals, key=rivals.__getitem__)
    ratio = _median(np.hypot(*gradient), area) / size
    evidence = f"shear and moment gradient typically differ by {misfit:.0%}"
    if rivals[rival] < min(_CLOSE, (misfit - 0.05) / 2):
        finding = Finding("contradicts", f"the shear forces fit {_ONLY_IF} {rival}")
    elif misfit < _CLOSE:
        finding = Finding("agrees", evidence)
    elif not 1 / 3 < ratio < 3:
        finding = Finding(
            "contradicts", f"the moment gradient is {ratio:.3g} times the shear: check the units"
        )
    elif misfit > _FAR:
        finding = Finding("contradicts", f"{evidence}: check the axes and the table of nodes")
    else:
        finding = Finding("not checked", f"{evidence}, which may be due to a coarse mesh")
    return finding, twist, (int(signs[0]), int(signs[1]))


def _spread_of(load: Array, area: Array) -> tuple[float, float]:
    """The typical load, and its typical scatter."""
    typical = _median(load, area)
    return abs(typical), _median(np.abs(load - typical), area)


def _twist_from_load(bending: Array, twisting: Array, area: Array) -> Finding:
    """With the wrong sign of mxy, a uniform load no longer comes out uniform."""
    size = _median(np.abs(bending) + np.abs(twisting), area) + 1e-300
    declared, opposite = (_spread_of(bending + sign * twisting, area)[1] / size for sign in (1, -1))
    return _better(declared, opposite, 0.05, "the load comes out even")


def _seems_swapped(load: Array, swapped_bending: Array, twisting: Array, area: Array) -> bool:
    """With mx and my swapped a plate is still in equilibrium, but with only ν times its load."""
    candidates = (_spread_of(swapped_bending + sign * twisting, area) for sign in (1, -1))
    typical, scatter = min(candidates, key=lambda spread: spread[1])
    return typical > max(2 * _spread_of(load, area)[0], 5 * scatter, 0.1)


def _better(declared: float, opposite: float, close: float, evidence: str) -> Finding:
    if min(declared, opposite) > close or max(declared, opposite) < 2.5 * min(declared, opposite) + 0.01:
        return Finding("not checked", "the data fits both signs of mxy about equally")
    if declared < opposite:
        return Finding("agrees", f"{evidence} with mxy as declared")
    return Finding("contradicts", f"{evidence} only with the opposite sign of mxy")
