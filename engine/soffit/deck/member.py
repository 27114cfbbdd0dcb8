"""A bridge deck as a whole: its model, and all its checks."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from soffit.checks import FAILS, Check, CheckKind, Result, Table, table_of
from soffit.deck.design.actions import actions_on
from soffit.deck.design.averaging import AVERAGING, check_averaging
from soffit.deck.design.bars import choose_bars
from soffit.deck.design.influence import EFFECTS, SENSES, SHEARS
from soffit.deck.design.limits import refuse_implausible
from soffit.deck.design.model import LAYERS, ZONES, DeckModel
from soffit.deck.design.section_checks import SHEAR, SHEAR_OTHER_FACE, check_layers, check_shears
from soffit.deck.design.traced import FORCES, TracedDeck
from soffit.deck.design.wheels import PUNCHING, PUNCHING_FACE, check_punching
from soffit.tracing import value_of
from soffit.types import Progress, no_progress

__all__ = ["DeckDetails", "DeckModel", "design_deck"]

TRAFFIC = CheckKind("traffic", "Traffic")
_EXCLUSIONS = (
    "Fatigue, stress limits and deflection",
    "Forces from the bridge as a whole, temperature and shrinkage",
    "Accidental loads, such as a wheel on a verge",
    "The ends of the deck, edge beams, parapets, anchorage and laps",
)
_AVERAGED_SHEAR = "That the shear's direction varies by no more than 45° within the averaging length"
_NO_TRAFFIC = "there is no traffic, so the deck is not designed. Choose a load model, or enter a vehicle"


@dataclass(frozen=True, eq=False)
class DeckDetails:
    """`deck` holds the sections, forces and bars. It is None where there is no traffic."""

    deck: TracedDeck | None

    def tables(self) -> dict[str, Table]:
        """Ultimate forces have their true sign, and the moments include the twisting moment."""
        if self.deck is None:
            return {}
        grid, bars, ultimate = self.deck.grid, self.deck.bars, self.deck.actions.ultimate
        places = {"y [m]": grid.y, "zone": np.array(ZONES)[grid.zones], "thickness [m]": grid.thickness}
        names = list(EFFECTS)[: SHEARS.stop]
        forces = {
            f"{name} [{FORCES[i // 2][2]}]": SENSES[i % 2] * ultimate[i] + 0.0 for i, name in enumerate(names)
        }
        steel = {f"{name} [mm²/m]": area for name, area in zip(LAYERS, bars.required, strict=True)}
        rows = []
        for (layer, zone), one in self.deck.bar_sets.items():
            here = grid.zones == zone
            sizes = (value_of(size) for size in (one.diameter, one.spacing, one.area))
            rows.append(
                (LAYERS[layer], ZONES[zone], *grid.y[here][[0, -1]], *sizes, bars.governing(layer, here))
            )
        headings = (
            "layer",
            "zone",
            "from [m]",
            "to [m]",
            "diameter [mm]",
            "spacing [mm]",
            "area [mm²/m]",
            "governed by",
        )
        listed = table_of(headings, rows)
        return {"ultimate forces": places | forces, "required steel": places | steel, "bars": listed}


def design_deck(model: DeckModel, progress: Progress = no_progress) -> Result[DeckDetails]:
    """The work of `DeckModel.evaluate`. Call `soffit.design`, which also applies the waivers."""
    refuse_implausible(model)
    if not model.loading.has_traffic:
        return Result((TRAFFIC.not_checked(_NO_TRAFFIC),), DeckDetails(None), exclusions=_EXCLUSIONS)
    progress("Placing traffic", 0, 2)
    actions = actions_on(model)
    progress("Choosing bars", 1, 2)
    deck = TracedDeck(model, actions, choose_bars(model, actions))
    of_bars = list(check_layers(deck))
    others = [*check_shears(deck), *check_averaging(deck), *check_punching(deck)]
    exclusions = _EXCLUSIONS + ((_AVERAGED_SHEAR,) if model.averaging[1] else ())
    return Result(
        (*of_bars, *others),
        DeckDetails(deck),
        tuple(dict.fromkeys(_warnings(model, of_bars, others))),
        exclusions,
    )


def _warnings(model: DeckModel, of_bars: list[Check], others: list[Check]) -> Iterator[str]:
    if any(check.verdict == FAILS for check in of_bars):
        yield (
            "Some bars fail a check, as given or at every spacing from 75 to 300 mm. "
            "Try other bars or a thicker slab."
        )
    for check in (check for check in others if check.verdict == FAILS):
        if check.kind in (SHEAR, SHEAR_OTHER_FACE):
            yield "The slab fails in shear, and links are not designed. Try larger bars, a thicker slab or a haunch."
        elif check.kind == AVERAGING:
            yield (
                f"The {check.place[0]} is averaged over too long a length, so its check cannot be relied on. Shorten "
                "it to what the Averaging sheet allows."
            )
        elif check.kind in (PUNCHING, PUNCHING_FACE):
            yield (
                "The slab fails in punching, which does not drive the choice of bars. Enter closer bars on the "
                "Tables sheet, or thicken the slab."
            )
    if model.loading.crowd_load < model.loading.footway_load:
        yield (
            "The verges carry a crowd with load model 1, but a lighter one or none alone. For a footway, EN 1991-2 "
            "5.3.2.1 recommends 5 kN/m² alone."
        )
