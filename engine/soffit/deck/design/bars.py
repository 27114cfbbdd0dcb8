"""Choosing the bars of each layer and zone from their utilisation at every section. Sizes are in mm."""

from dataclasses import dataclass, replace

import numpy as np

from soffit.checks import Section, bending, detailing, shear
from soffit.checks.verdicts import is_exceeded
from soffit.deck.design import rules
from soffit.deck.design.actions import NO_FORCE, Actions
from soffit.deck.design.grid import Grid
from soffit.deck.design.influence import SENSES, SHEAR_BOUNDS, SHEARS
from soffit.deck.design.model import LAYERS, ZONES, DeckModel
from soffit.deck.design.strip import CRITERIA, BarSet, Strip, check_shear, other_minima
from soffit.eurocode.bars import METRE, area_per_metre, effective_depth
from soffit.governing import first_largest, governing
from soffit.types import Array, Indices, Mask

SPACINGS = np.arange(300.0, 74, -25)


@dataclass(frozen=True, eq=False)
class ShearUse:
    """Utilisations in shear, indexed by the sense of the shear and by section."""

    faces: Indices  # the layer that the coincident moment stretches
    diagonal: Array  # 0 where the support takes the load directly
    crushing: Array
    other_face: Array  # as `diagonal`, for the most shear that can come with tension in the other face

    def by_layer(self) -> Array:
        used = np.maximum(self.diagonal, self.crushing)
        across = [np.where(self.faces == face, used, self.other_face).max(axis=0) for face in (0, 1)]
        return np.concatenate([across, np.zeros_like(across)])


@dataclass(frozen=True, eq=False)
class Bars:
    """`diameters` and `spacings` are indexed by layer and zone, and the other arrays by layer and section."""

    diameters: Array
    spacings: Array
    d: Array
    required: Array  # mm²/m for the ultimate moment, and at least the minimum
    provided: Array
    utilisations: dict[str, Array]
    shear: ShearUse

    def governing(self, layer: int, sections: Mask) -> str:
        """The name of the check with the highest utilisation in these sections."""
        return governing(self.utilisations, lambda name: self.utilisations[name][layer, sections].max())


def _sections(model: DeckModel, grid: Grid, layers: int = len(LAYERS)) -> Section:
    h, steel = METRE * grid.thickness, model.reinforcing
    d = effective_depth(h, steel.covers[:layers, grid.zones], steel.diameters[:layers, grid.zones])
    return Section(model.materials, h, d)


def required_steel(model: DeckModel, grid: Grid, moments: Array) -> Array:
    """The steel in mm²/m for the ultimate moments of the first few layers, and at least the minimum."""
    section = _sections(model, grid, len(moments))
    least = detailing.least_steel(section, *other_minima(section))
    return np.asarray(np.maximum(bending.required_steel(section, np.maximum(moments, 0)), least))


def choose_bars(model: DeckModel, actions: Actions) -> Bars:
    """Take the widest spacing that passes every check. Where none passes in shear, shear is left aside."""
    spacings = np.full((len(LAYERS), len(ZONES)), SPACINGS[0])
    given = {(one.layer, one.zone): one.spacing for one in model.reinforcing.given}
    # The bars along the bridge are a share of those across it, so they are chosen second.
    for layers in ((0, 1), (2, 3)):
        trials = np.repeat(spacings[None], len(SPACINGS), axis=0)
        trials[:, layers] = SPACINGS[:, None, None]
        used = [bars_at(model, actions, trial).utilisations for trial in trials]
        in_shear = np.array([one["shear"] for one in used])
        others = np.array([np.max([one[name] for name in CRITERIA], axis=0) for one in used])
        for layer in layers:
            for zone in model.zones:
                worst = (
                    part[:, layer, actions.grid.zones == zone].max(axis=1) for part in (others, in_shear)
                )
                spacings[layer, zone] = given.get((layer, zone)) or _widest(*worst)
    return bars_at(model, actions, spacings)


def _widest(others: Array, in_shear: Array) -> float:
    for fails in (is_exceeded(np.maximum(others, in_shear)), is_exceeded(others)):
        if not fails.all():
            return float(SPACINGS[~fails][0])
    return float(SPACINGS[first_largest(-others)])


def bars_at(model: DeckModel, actions: Actions, spacings: Array) -> Bars:
    """The bars at these spacings, which are indexed by layer and zone, with the utilisation of each check."""
    grid, steel, count = actions.grid, model.reinforcing, len(LAYERS)
    section, ultimate = _sections(model, grid), actions.ultimate[:count]
    cover, diameter, spacing = (part[:, grid.zones] for part in (steel.covers, steel.diameters, spacings))
    d, area = np.asarray(section.d), np.asarray(area_per_metre(diameter, spacing))
    strip = Strip(
        section,
        BarSet(cover, diameter, spacing, area),
        ultimate,
        actions.service(steel.crack_combination)[:count],
        is_across=np.arange(count)[:, None] < 2,
        main_steel=np.concatenate([np.zeros_like(area[:2]), area[:2]]),
    )
    in_shear = _shear_use(actions, section, area)
    used = {name: np.broadcast_to(check(strip).utilisation, d.shape) for name, check in CRITERIA.items()}
    used["shear"] = in_shear.by_layer()
    return Bars(steel.diameters, spacings, d, required_steel(model, grid, ultimate), area, used, in_shear)


def in_layers(section: Section, steel: Array, layers: Indices) -> tuple[Section, Array]:
    """The depth and the steel of the layer that `layers` names at each section."""
    return replace(section, d=np.take_along_axis(np.asarray(section.d), layers, 0)), np.take_along_axis(
        steel, layers, 0
    )


def _shear_use(actions: Actions, section: Section, steel: Array) -> ShearUse:
    """Each shear is resisted with the bars across the deck in the face that its coincident moment stretches.

    Near a point of zero moment, slightly less shear can stretch the other face, whose bars may be lighter.
    """
    grid, forces, moments = actions.grid, actions.ultimate[SHEARS], actions.coincident_moment[SHEARS]
    faces = (moments < NO_FORCE).astype(np.intp)
    (own, own_steel), (other, other_steel) = (
        in_layers(section, steel, layers) for layers in (faces, 1 - faces)
    )
    acting = rules.haunch_shear(forces, moments, np.outer(SENSES, grid.slope), own.d)
    bound = np.take_along_axis(actions.ultimate, np.take_along_axis(SHEAR_BOUNDS, 1 - faces, 1), 0)
    return ShearUse(
        faces,
        check_shear(own, acting, own_steel).utilisation * grid.in_shear,
        shear.check_crushing(own, acting).utilisation,
        check_shear(other, rules.bounded_shear(forces, bound), other_steel).utilisation * grid.in_shear,
    )
