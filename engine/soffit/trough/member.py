"""A trough bridge as a whole: its model, and all its checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from soffit.checks import CheckKind, Materials, Model, Result, Table
from soffit.checks.beam import Beam
from soffit.errors import Problems
from soffit.eurocode.shear import is_strut_angle_allowed
from soffit.tracing import given, step
from soffit.trough import girder, study, validity
from soffit.trough.actions import FORCES, design_actions
from soffit.trough.effects import REACTIONS
from soffit.trough.envelopes import Envelopes, LoadedBridge
from soffit.trough.extremes import MAX, MIN
from soffit.trough.girder import GirderForces
from soffit.trough.loads import Loading, Unstated
from soffit.trough.model import MODELS, Bridge
from soffit.trough.segments import COT_THETA_RANGE, COVER_RANGE, GirderSegment, check_segments
from soffit.types import Progress, no_progress

STRUT_ANGLE = CheckKind("strut-angle", "Strut angle within its limits")

_NOTABLE_THRUST = 0.2  # of the largest vertical reaction
_EXCLUSIONS = (
    "The slab, and its joint with the girders: the fixing moment and the shear along the bridge.",
    "The bearings and the zones over them.",
    "Fatigue, cracking, stress and deflection limits, and resonance.",
    "Braking, centrifugal, nosing, wind, temperature, settlement and derailment actions.",
    "Anchorage and laps.",
)


@dataclass(frozen=True, eq=False)
class TroughDetails:
    """`beams` holds the traced section of each segment. `meshes` is None where no second mesh can be made."""

    envelopes: Envelopes
    forces: GirderForces
    beams: tuple[Beam, ...]
    meshes: study.Convergence | None

    def tables(self) -> dict[str, Table]:
        actions, envelopes = self.forces.actions, self.envelopes
        forces = {f"{words} [{unit}]": getattr(actions, name) for name, (words, _, unit) in FORCES.items()}
        ultimate = envelopes.reactions.ultimate.values
        reactions = {
            f"{word} {name} [{'kNm' if name == 'torque' else 'kN'}]": ultimate[extreme, index]
            for index, name in enumerate(REACTIONS)
            for word, extreme in (("largest", MAX), ("smallest", MIN))
        }
        return {
            "forces": {"x [m]": actions.sections.x, **forces},
            "reactions": {"support": np.arange(ultimate.shape[-1]) + 1, **reactions},
            "deflections": {
                "x [m]": envelopes.x,
                "permanent [mm]": envelopes.girder_deflection.permanent[0],
                "traffic [mm]": envelopes.girder_deflection.traffic.values[MAX, 0],
            },
        }


@dataclass(frozen=True, eq=False)
class TroughModel(Model):
    """A railway trough whose girders have the given bars. The `segments` follow one another from x = 0.

    The bridge and the ends of the segments are in m. Bars and the `cover` to the links are in mm. The national
    choices in `materials` also say whether the loads are combined by (6.10), or by (6.10a) and (6.10b).
    """

    bridge: Bridge
    loading: Loading
    materials: Materials
    segments: Sequence[GirderSegment]
    cover: float = 45.0
    cot_theta: float = 2.0

    def evaluate(self, progress: Progress = no_progress) -> Result[TroughDetails]:
        self._refuse_bad_input()
        progress("Solving", 0, 3)
        loaded = LoadedBridge(self.bridge, self.loading, self.materials.p)
        progress("Placing trains", 1, 3)
        envelopes = loaded.envelopes()
        progress("Checking the mesh", 2, 3)
        meshes = study.convergence(loaded, envelopes.girder)
        forces, beams = GirderForces(design_actions(self.bridge, envelopes)), self._beams()
        allowed = is_strut_angle_allowed(beams[0].cot_theta, beams[0].materials.p)
        checks = [STRUT_ANGLE.condition(allowed, clause="(6.7N)", advice="Choose a cot θ within the limits")]
        for number, (segment, beam) in enumerate(zip(self.segments, beams, strict=True), 1):
            checks += girder.check_segment(number, segment, beam, forces, self.bridge.section.girder_width)
        checks += girder.check_sections(self.segments, beams, forces)
        checks += validity.check_equilibrium(study.equilibrium(loaded))
        checks += validity.check_mesh(meshes)
        checks += validity.check_scope(self.bridge, envelopes.reactions)
        details = TroughDetails(envelopes, forces, beams, meshes)
        return Result(tuple(checks), details, tuple(self._warnings(loaded, envelopes)), _EXCLUSIONS)

    def _beams(self) -> tuple[Beam, ...]:
        section, materials = self.bridge.section, self.materials.traced()
        b = step("Width", "b_w", given("girder_width", section.girder_width, "b") * 1000, "mm", digits=0)
        h = step("Height", "h_w", given("girder_height", section.girder_height, "h") * 1000, "mm", digits=0)
        cover, cot_theta = given("cover", self.cover, "c"), given("cot_theta", self.cot_theta, "cot θ")
        cages = (segment.traced_cage(row) for row, segment in enumerate(self.segments))
        return tuple(Beam(materials, b, h, cover, cot_theta, cage) for cage in cages)

    def _warnings(self, loaded: LoadedBridge, envelopes: Envelopes) -> Iterator[str]:
        bridge, trains = self.bridge, self.loading.traffic.load_models
        reactions = envelopes.reactions.ultimate.values
        if (thrust := np.abs(reactions[:, 1]).max()) > _NOTABLE_THRUST * reactions[MAX, 0].max():
            yield (
                f"Holding both girders across the bridge puts up to {thrust:.0f} kN on a bearing, sideways (see "
                "Reactions). If the bearings or the pier would give way, free them and run again: the torsion changes."
            )
        if bridge.model == "grillage":
            yield from study.grillage_warnings(loaded, envelopes.girder)
        if len(bridge.spans) > 1 and "LM71" in trains and "SW/0" not in trains:
            yield "SW/0 is left out. EN 1991-2 6.8.1 asks for it beside LM71 on a continuous bridge."
        if bridge.has_shell_girders and bridge.torsion_constant:
            yield "The torsion constant that is entered has no effect on shell girders."

    def _refuse_bad_input(self) -> None:
        """The bridge and the loading have checked themselves."""
        with Problems() as problems:
            problems.require(self.bridge.model in MODELS, "model", f"expected one of {', '.join(MODELS)}")
            if isinstance(self.loading.traffic.dynamic, Unstated):
                problems.add("dynamic", "state the traffic's dynamic factor: phi2, phi3 or none")
            problems.within("cover", self.cover, *COVER_RANGE, "mm")
            problems.within("cot_theta", self.cot_theta, *COT_THETA_RANGE)
            with problems.gathering():
                self.materials.check()
            check_segments(self.segments, sum(self.bridge.spans))
