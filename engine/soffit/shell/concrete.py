"""Steel, concrete, detailing and punching in a concrete shell, at the places round the load that govern."""

from dataclasses import dataclass

from soffit.checks import Check, CheckKind, Criterion, Materials, Section, bending, detailing
from soffit.checks.punching import PunchedSlab
from soffit.errors import Problems
from soffit.eurocode import bars, punching
from soffit.eurocode.maths import maximum, minimum
from soffit.shell import design
from soffit.shell.design import FACES, LAYERS, Layer, Survey
from soffit.shell.model import Forces, LoadedShell
from soffit.tracing import Live, given, solved, step
from soffit.types import Number

MOST_STEEL, SPACING = CheckKind("most-steel", "Detailing"), CheckKind("spacing", "Detailing")
PUNCHING, PUNCHING_FACE = CheckKind("punching", "Punching"), CheckKind("punching-face", "Punching")
COMPRESSION, STEEL = CheckKind("compression", "Concrete compression"), CheckKind("steel", "Steel")

COVER_RANGE, BAR_RANGE, SPACING_RANGE = (5, 150), (4, 40), (40, 500)  # mm

_SPREAD = "Thicken the shell, or spread the load more widely"


@dataclass(frozen=True)
class Meshes:
    """A square mesh in each face, with the x bars outermost. Sizes are in mm."""

    materials: Materials
    cover: float = 25.0
    bar: float = 10.0
    bottom_spacing: float = 100.0
    top_spacing: float = 200.0

    def check(self, thickness: float) -> None:
        """Refuse meshes that are implausible, or that do not fit in a shell of this thickness in m."""
        with Problems() as problems:
            problems.within("cover", self.cover, *COVER_RANGE, "mm")
            problems.within("bar", self.bar, *BAR_RANGE, "mm")
            for name in ("bottom_spacing", "top_spacing"):
                problems.within(name, getattr(self, name), *SPACING_RANGE, "mm")
            message = "two meshes need a thickness of more than {} m with this cover and these bars"
            needed = (2 * self.cover + 4 * self.bar) / 1000
            problems.require(thickness > needed, "thickness", message, needed)
            self.materials.check()


def check_concrete(
    shell: LoadedShell, meshes: Meshes, general: tuple[float, float, float], around: Survey
) -> list[Check]:
    traced = shell.traced()
    h = step("Thickness", "h", 1000 * traced.thickness, "mm", digits=0)
    bar = given("bar", meshes.bar, "Ø")
    strips = _strips(meshes.materials.traced(), h, given("cover", meshes.cover, "c"), bar)
    plain = _strips(meshes.materials, 1000 * shell.thickness, meshes.cover, meshes.bar)
    checks, steel = [], {}
    for face, side in FACES:
        spacing = given(f"{face}_spacing", getattr(meshes, f"{face}_spacing"), f"s_{face[0]}")
        area = bars.area_per_metre(bar, spacing)
        steel[side] = step(f"Steel each way, {face}", f"A_{face[0]}", area, "mm²/m", digits=0)
        most = detailing.check_most_steel(strips["x"], steel[side])
        widest = detailing.check_slab_spacing(strips["x"].materials, h, spacing, at_peak=True)
        checks += [
            MOST_STEEL.check(most, face, description=f"Most steel, {face}", advice="Thicken the shell"),
            SPACING.check(widest, face, description=f"Spacing, {face}", advice="Put the bars closer"),
        ]
    checks += _check_punching(traced, strips, steel[1], general)
    checks += [_check_compression(layer, strips[layer.axis], plain[layer.axis], around) for layer in LAYERS]
    return checks + [
        _check_steel(layer, strips[layer.axis], plain[layer.axis], around, steel[layer.side])
        for layer in LAYERS
    ]


def _strips(materials: Materials, h: Number, cover: Number, bar: Number) -> dict[str, Section]:
    """A metre of the shell in each direction."""
    depths = {axis: design.effective_depth(h, cover, bar, axis) for axis in "xy"}
    return {
        axis: Section(materials, h, step(f"Effective depth, {axis}", f"d_{axis}", d, "mm"))
        for axis, d in depths.items()
    }


def _check_punching(
    shell: LoadedShell, strips: dict[str, Section], steel: Live, general: tuple[float, float, float]
) -> list[Check]:
    """The shell is taken as a flat slab with no links. Tension from other loads counts, and compression does not."""
    x, y = strips["x"], strips["y"]
    d = step("Mean effective depth", "d_eff", punching.mean_depth(x.d, y.d))
    circle = step("Loaded circle", "D", 1000 * shell.diameter, "mm", digits=0)
    u0 = step(
        "Loaded perimeter", "u_0", punching.face(0, True, circle, circle, d), "mm", "6.4.5(3)", digits=0
    )
    u1 = step("Control perimeter", "u_1", punching.round_perimeter(circle, 2 * d), "mm", "6.4.2", digits=0)
    ratio = punching.steel_ratio(steel / (x.b * x.d), steel / (y.b * y.d))
    mean = (given("general_xx", general[0], "n_xx,0") + given("general_yy", general[1], "n_yy,0")) / 2
    sigma_cp = step("Stress from tension", "σ_cp", minimum(-mean / x.h, 0.0), "MPa", "6.4.4(1)", digits=2)
    slab = PunchedSlab(x.materials, d, ratio, sigma_cp)
    on_u1, on_u0 = slab.check_without_links(shell.load, 1.0, u1), slab.check_face(shell.load, 1.0, u0)
    return [
        PUNCHING.check(on_u1, description="Shear on the control perimeter", advice=_SPREAD),
        PUNCHING_FACE.check(on_u0, description="Shear on the loaded perimeter", advice=_SPREAD),
    ]


def _solved(forces: Forces, layer: Layer) -> tuple[Live, ...]:
    moment, twist, force, shear = design.along(forces, layer)
    return (
        solved("Moment", "m", moment, "kNm/m"),
        solved("Twist", "m_xy", twist, "kNm/m"),
        solved("Membrane force", "n", force, "kN/m"),
        solved("In-plane shear", "n_xy", shear, "kN/m"),
    )


def _actions(forces: tuple[Live, ...], layer: Layer, for_steel: bool) -> tuple[Number, Number]:
    moment, twist, force, shear = forces
    with_shear = design.steel_force if for_steel else design.concrete_force
    return (
        step("Design moment", "m_Ed", design.design_moment(moment, twist, layer.side), "kNm/m", digits=2),
        step("Design membrane force", "n_Ed", with_shear(force, shear), "kN/m", digits=1),
    )


def _compression(strip: Section, layer: Layer, forces: tuple[Live, ...]) -> Criterion:
    moment, force = _actions(forces, layer, for_steel=False)
    m, axis = strip.materials, layer.axis
    most_force = design.limit_force(strip.d, m.fck, m.fcd, m.depth_ratio)
    most_force = step("Limit compression", f"n_lim,{axis}", most_force, "kN/m", "6.1")
    in_bending = bending.moment_about_steel(strip, moment, force) / bending.limit_moment(
        strip, f"m_lim,{axis}"
    )
    return Criterion.interaction(maximum(maximum(in_bending, -force / most_force), 0.0), "6.1")


def _check_compression(layer: Layer, strip: Section, plain: Section, around: Survey) -> Check:
    everywhere = _compression(plain, layer, design.along(around.forces, layer))
    place, forces = around.worst(everywhere.utilisation, around.forces)
    return COMPRESSION.check(
        _compression(strip, layer, _solved(forces, layer)),
        layer.name,
        description=f"Concrete, for {layer.name}",
        advice="Thicken the shell, or use stronger concrete",
        layer=layer.name,
        **place.described(),
    )


def _check_steel(layer: Layer, strip: Section, plain: Section, around: Survey, provided: Live) -> Check:
    everywhere = _actions(design.along(around.for_steel, layer), layer, for_steel=True)
    # Where no steel is needed anywhere, the greatest moment is the one to show.
    measure = bending.required_steel_with_axial(plain, *everywhere) + 1e-3 * everywhere[0]
    place, forces = around.worst(measure, around.for_steel)
    required = bending.required_steel_with_axial(
        strip, *_actions(_solved(forces, layer), layer, for_steel=True)
    )
    least = detailing.steel_against_failure(strip, f"A_min,{layer.axis}")
    needed = step("Steel needed", "A_s", maximum(required, least), "mm²/m", digits=0)
    return STEEL.check(
        Criterion(needed, provided, "mm²/m", "6.1, 9.3.1.1(1)"),
        layer.name,
        advice="Use larger or closer bars",
        layer=layer.name,
        **place.described(),
    )
