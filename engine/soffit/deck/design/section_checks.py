"""The checks of each layer and zone, and those in shear, at the sections where they are most used."""

from collections.abc import Iterator

import numpy as np

from soffit.checks import Check, CheckKind, Section, shear
from soffit.deck.design import rules
from soffit.deck.design.influence import EFFECTS, SENSES, SHEAR_BOUNDS, SHEARS
from soffit.deck.design.model import LAYERS, ZONES
from soffit.deck.design.strip import CRITERIA, check_shear
from soffit.deck.design.traced import TracedDeck
from soffit.deck.plate.model import MY
from soffit.governing import first_largest
from soffit.tracing import Live, solved, step
from soffit.types import Array, Mask

BENDING_ACROSS = CheckKind("bending-across", "Bending across the deck")
BENDING_ALONG = CheckKind("bending-along", "Bending along the bridge")
NEUTRAL_AXIS = CheckKind("neutral-axis", "Depth of the neutral axis")
SHEAR, SHEAR_OTHER_FACE = CheckKind("shear", "Shear"), CheckKind("shear-other-face", "Shear")
SHEAR_CRUSHING = CheckKind("shear-crushing", "Crushing in shear")
CRACK_WIDTH, LEAST_STEEL = CheckKind("crack-width", "Crack width"), CheckKind("least-steel", "Least steel")
MOST_STEEL, SPACING, BAR_GAP = (
    CheckKind(id, "Most steel and spacing") for id in ("most-steel", "spacing", "bar-gap")
)

# The kind of each of `CRITERIA`, and its advice.
_LAYER_CHECKS = {
    "bending": (BENDING_ACROSS, "Use larger or closer bars, or thicken the slab"),
    "ductility": (NEUTRAL_AXIS, "Thicken the slab, or use stronger concrete"),
    "cracking": (CRACK_WIDTH, "Use closer or larger bars"),
    "least steel": (LEAST_STEEL, "Use larger or closer bars"),
    "most steel": (MOST_STEEL, "Use less steel in a thicker slab"),
    "widest spacing": (SPACING, "Put the bars closer"),
    "least gap": (BAR_GAP, "Use larger bars further apart"),
}
_FOR_SHEAR = "Use larger bars, a thicker slab or a haunch"
_SIGNS, _EFFECTS = ("positive", "negative"), list(EFFECTS)


def _worst(used: Array, among: Mask) -> int:
    return int(first_largest(np.where(among, used, -np.inf), scale=1.0))


def check_layers(deck: TracedDeck) -> Iterator[Check]:
    """`found_at` names the envelope of traffic that an ultimate check uses."""
    for name, (kind, advice) in _LAYER_CHECKS.items():
        for layer, zone in deck.bar_sets:
            at = _worst(deck.bars.utilisations[name][layer], deck.grid.zones == zone)
            found = deck.found_at(layer, at) | ({"envelope": _EFFECTS[layer]} if name == "bending" else {})
            own = BENDING_ALONG if name == "bending" and layer >= 2 else kind
            yield own.check(
                CRITERIA[name](deck.strip(layer, at)), LAYERS[layer], ZONES[zone], advice=advice, **found
            )


def check_shears(deck: TracedDeck) -> Iterator[Check]:
    """A zone that lies wholly where the support takes the load directly is checked only for crushing."""
    grid, use = deck.grid, deck.bars.shear
    for zone in np.unique(grid.zones[grid.in_shear]):
        here = (grid.zones == zone) & grid.in_shear
        for index, sign in enumerate(_SIGNS):
            section, force, found = _acting(deck, index, _worst(use.diagonal[index], here))
            yield SHEAR.check(
                check_shear(section, force, found["steel"]), ZONES[zone], sign, advice=_FOR_SHEAR, **found
            )
        yield _check_other_face(deck, *divmod(_worst(use.other_face, here), len(grid.y)))
    for index, sign in enumerate(_SIGNS):
        section, force, found = _acting(deck, index, first_largest(use.crushing[index], scale=1.0))
        advice = "Thicken the slab, or use stronger concrete"
        yield SHEAR_CRUSHING.check(shear.check_crushing(section, force), sign, advice=advice, **found)


def _acting(deck: TracedDeck, index: int, at: int) -> tuple[Section, Live, dict[str, Live]]:
    """The section with the bars that are in tension, the shear that it must resist, and where that is."""
    sense, effect, layer = SENSES[index], SHEARS.start + index, int(deck.bars.shear.faces[index, at])
    section, force = deck.strip(layer, at).section, deck.ultimate(effect, at)
    factors = deck.factors.governing(deck.materials.p, force.permanent, force.traffic, sense)
    if len(deck.expressions) > 1:  # the choice between them is too long to read in one formula
        every = enumerate((*factors.permanent, factors.variable), 1)
        *on_sources, on_traffic = (step("Factor that this load has in v", f"γ_{n}", one) for n, one in every)
        factors = factors._replace(permanent=tuple(on_sources), variable=on_traffic)
    traffic = solved(
        "Coincident moment of the traffic", "m_Q", deck.actions.characteristic.forces[effect, at, MY], "kNm/m"
    )
    moment = step("Coincident moment", "m", factors.combine(deck.permanent(0, at), traffic), "kNm/m")
    taper = solved("Taper", "i", sense * deck.grid.slope[at] + 0.0, origin="from the thicknesses")
    acting = rules.haunch_shear(-force.value if index else force.value, moment, taper, section.d)
    acting = step("Acting shear", "V_Ed", acting, "kN/m", "6.2.1(2)", digits=1)
    return section, acting, deck.found_at(layer, at) | {"shear": force.value, "envelope": _EFFECTS[effect]}


def _check_other_face(deck: TracedDeck, index: int, at: int) -> Check:
    effect, layer = SHEARS.start + index, 1 - int(deck.bars.shear.faces[index, at])
    strip, force, bounding = (
        deck.strip(layer, at),
        deck.ultimate(effect, at).value,
        SHEAR_BOUNDS[index, layer],
    )
    bound = solved(
        "Most shear with this face in tension", "v_bound", deck.actions.ultimate[bounding, at], "kN/m"
    )
    acting = step(
        "Acting shear", "V_Ed", rules.bounded_shear(-force if index else force, bound), "kN/m", digits=1
    )
    found = deck.found_at(layer, at) | {
        "shear": force,
        "envelope": _EFFECTS[effect],
        "bounded_by": _EFFECTS[bounding],
    }
    return SHEAR_OTHER_FACE.check(
        check_shear(strip.section, acting, strip.bars.area), found["zone"], advice=_FOR_SHEAR, **found
    )
