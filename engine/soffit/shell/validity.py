"""Whether shallow-shell theory holds: the shell is thin and shallow, and its edges are far and supported."""

from typing import Literal, NamedTuple, TypeAlias, get_args

from soffit.checks import Check, CheckKind, Criterion
from soffit.shell import edges, model
from soffit.shell.model import LoadedShell
from soffit.tracing import Live, given, solved, step

EdgeSupport: TypeAlias = Literal["held", "sliding", "free"]
EDGE_SUPPORTS: tuple[EdgeSupport, ...] = get_args(EdgeSupport)

_TOPIC = "Validity of the theory"
THIN, SHALLOW = CheckKind("thin", _TOPIC), CheckKind("shallow", _TOPIC)
EDGE_DISTANCE, EDGE_SUPPORT = CheckKind("edge-distance", _TOPIC), CheckKind("edge-support", _TOPIC)
KINDS = (THIN, SHALLOW, EDGE_DISTANCE, EDGE_SUPPORT)


class Geometry(NamedTuple):
    """The steps from the curvatures as given to the principal ones, and to the bending length."""

    angle: Live
    k1: Live
    k2: Live
    curvature: Live
    bending_length: Live
    thinness: Live


def geometry_of(shell: LoadedShell) -> Geometry:
    s = shell.traced()
    angle = step("Direction 1, from x towards y", "α", s.angle, "°", digits=1)
    principal = model.turned(s.kxx, s.kyy, s.kxy, angle)
    k1, k2 = (step(f"Curvature along {n}", f"k_{n}", principal[n - 1], "1/m", digits=5) for n in (1, 2))
    k = step("Greater curvature", "k", model.greatest_curvature(k1, k2), "1/m", digits=5)
    length = step("Bending length", "l", model.bending_length(k, s.thickness, s.nu), "m", digits=3)
    return Geometry(angle, k1, k2, k, length, step("Thickness over radius", "τ", k * s.thickness, digits=5))


def why_uncovered(shell: LoadedShell, support: EdgeSupport | None) -> str:
    """The reason why no model with edges can represent this shell. It is empty if there is such a model."""
    if support is None:
        return "the support of the edges is not given"
    if support == "free":
        return "a shell with a free edge can bend without stretching, however far off it is. Use an FE model"
    if support == "sliding" and edges.can_slide_freely(shell):
        return "a saddle that slides bends without stretching: its moment can rise by half. Use an FE model"
    return ""


def check_validity(
    shell: LoadedShell,
    geometry: Geometry,
    influence: float,
    distance: float | None,
    support: EdgeSupport | None,
) -> list[Check]:
    slope = model.slope(geometry.curvature, shell.traced().diameter, geometry.bending_length)
    slope = step("Slope round the load", "φ", slope, digits=3)
    checks = [
        THIN.check(Criterion(geometry.thinness, model.THINNESS_LIMIT), description="The shell is thin"),
        SHALLOW.check(Criterion(slope, model.SLOPE_LIMIT), description="The shell is shallow round the load"),
    ]
    origin = "twice the distance to the moment's first zero"
    length = solved("Influence length", "l_i", influence, "m", digits=2, origin=origin)
    checks.append(
        EDGE_DISTANCE.check(
            Criterion(given("edge_distance", distance, "a"), length, "m", at_least=True),
            description="The edges are far enough",
            reason="the distance to the nearest edge is not given" if distance is None else "",
            advice="An edge this near changes the moment. Use an FE model",
        )
    )
    if why := why_uncovered(shell, support):
        checks.append(EDGE_SUPPORT.not_checked(why, description="The support of the edges is covered"))
    return checks
