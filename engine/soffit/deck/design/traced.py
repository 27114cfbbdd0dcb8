"""The deck's forces and bars as named steps. The checks rest on these steps, and a calc lists them."""

from typing import NamedTuple

from soffit.checks import Section
from soffit.deck.design.actions import Actions
from soffit.deck.design.bars import Bars
from soffit.deck.design.envelope import Envelope
from soffit.deck.design.influence import SENSES
from soffit.deck.design.model import LAYERS, SOURCES, ZONES, DeckModel, Factors, Service
from soffit.deck.design.strip import BarSet, Strip
from soffit.deck.plate.model import MX, MY, VY
from soffit.eurocode import combinations
from soffit.eurocode.bars import METRE, area_per_metre, effective_depth
from soffit.tracing import Live, given, solved, step
from soffit.types import Array

# The forces whose largest and smallest values are the first six effects, with their symbols and units.
FORCES = ((MY, "m", "kNm/m"), (MX, "m", "kNm/m"), (VY, "v", "kN/m"))
_ENDS = ("max", "min")
_SERVICE_MARKS = {"characteristic": "k", "frequent": "fr", "quasi-permanent": "qp"}
_FACTOR_SYMBOLS = {"gamma_g_sup": "γ_G,sup", "gamma_g_inf": "γ_G,inf", "gamma_q": "γ_Q"}
_FACTOR_SYMBOLS |= {"surfacing_sup": "k_f,sup", "surfacing_inf": "k_f,inf", "psi_0": "ψ_0", "psi_2": "ψ_2"}


class Ultimate(NamedTuple):
    """The largest or the smallest value of a force at one section."""

    permanent: list[Live]
    traffic: Live
    by_expression: list[Live]  # empty where there is only one expression
    value: Live


def _each(description: str, symbol: str, values: Array, unit: str) -> list[Live]:
    return [solved(description, symbol, value, unit) for value in values.tolist()]


def _traffic(envelope: Envelope, effect: int, symbol: str, unit: str = "kNm/m") -> list[Live]:
    signed = SENSES[effect % 2] * envelope.value[effect] + 0.0
    return _each("From the traffic", f"{symbol},{_ENDS[effect % 2]}", signed, unit)


class TracedDeck:
    """`at` is the index of a section. Forces have their true sign. `bar_sets` is indexed by layer and zone."""

    def __init__(self, model: DeckModel, actions: Actions, bars: Bars) -> None:
        self.model, self.actions, self.bars, self.grid = model, actions, bars, actions.grid
        self.materials = model.materials.traced()
        named = vars(model.factors).items()
        self.factors = Factors(
            **{name: given(name, value, _FACTOR_SYMBOLS.get(name, "")) for name, value in named}
        )
        self.expressions = self.factors.expressions(self.materials.p)
        self.surfacing = given("surfacing", model.loading.surfacing, "t_f")
        weight = self.surfacing * given("surfacing_weight", model.loading.surfacing_weight, "γ_f")
        self.surfacing_load = step("Weight of the surfacing", "g_f", weight, "kN/m²")
        self.thickness = _each("Thickness", "h", METRE * self.grid.thickness, "mm")
        self._permanent: list[list[list[Live]]] = []
        self._traffic: list[list[Live]] = []
        for index, (force, symbol, unit) in enumerate(FORCES):
            sources = zip(SOURCES, "GVF", actions.permanent[:, force], strict=True)
            self._permanent.append(
                [_each(f"From the {name}", f"{symbol}_{mark}", part, unit) for name, mark, part in sources]
            )
            for effect in (2 * index, 2 * index + 1):
                self._traffic.append(_traffic(actions.characteristic, effect, f"{symbol}_Q", unit))
        self._in_service = [_traffic(actions.in_service, layer, "m_Q,k") for layer in range(len(LAYERS))]
        self._frequent = [_traffic(actions.frequent, layer, "m_Q,fr") for layer in range(len(LAYERS))]
        self.bar_sets: dict[tuple[int, int], BarSet] = {}
        for layer in range(len(LAYERS)):
            self.bar_sets |= {(layer, zone): self._bar_set(layer, zone) for zone in model.zones}

    def strip(self, layer: int, at: int) -> Strip:
        zone, h = int(self.grid.zones[at]), self.thickness[at]
        bars, ultimate = self.bar_sets[layer, zone], self.ultimate(layer, at).value
        service = self.service(layer, at, self.model.reinforcing.crack_combination)
        section = Section(self.materials, h, effective_depth(h, bars.cover, bars.diameter))
        moments = (-ultimate, -service) if layer % 2 else (ultimate, service)
        return Strip(
            section, bars, *moments, layer < 2, None if layer < 2 else self.bar_sets[layer - 2, zone].area
        )

    def found_at(self, layer: int, at: int) -> dict[str, Live]:
        """The description and the place of a check on one layer at one section."""
        zone, y = int(self.grid.zones[at]), float(self.grid.y[at])
        place = {
            "layer": LAYERS[layer],
            "zone": ZONES[zone],
            "y": y,
            "section": at,
            "steel": self.bar_sets[layer, zone].area,
        }
        return {"description": f"{LAYERS[layer].capitalize()}, y = {y:.2f} m", **place}

    def permanent(self, effect: int, at: int) -> list[Live]:
        return [source[at] for source in self._permanent[effect // 2]]

    def ultimate(self, effect: int, at: int) -> Ultimate:
        (_, symbol, unit), sense, end = FORCES[effect // 2], SENSES[effect % 2], _ENDS[effect % 2]
        permanent, traffic, parts = self.permanent(effect, at), self._traffic[effect][at], []
        for mark, each in enumerate(self.expressions if len(self.expressions) > 1 else (), 1):
            part = combinations.design_value([each], self.factors.sources(permanent), traffic, sense)
            parts.append(
                step(f"By {each.name}", f"{symbol}_{mark},{end}", part, unit, f"EN 1990 {each.name}")
            )
        value = self.factors.ultimate(self.materials.p, permanent, traffic, sense)
        clause = "EN 1990 " + ", ".join(each.name for each in self.expressions)
        value = step("Ultimate value", f"{symbol}_Ed,{end}", value, unit, clause)
        return Ultimate(permanent, traffic, parts, value)

    def traffic_in_service(self, layer: int, at: int) -> tuple[Live, Live]:
        """The moments of the characteristic and of the frequent traffic, which are never averaged."""
        return self._in_service[layer][at], self._frequent[layer][at]

    def service(self, layer: int, at: int, combination: Service) -> Live:
        permanent, traffic = self.permanent(layer, at), self.traffic_in_service(layer, at)
        value = self.factors.service(combination, permanent, *traffic, SENSES[layer % 2])
        symbol = f"m_{_SERVICE_MARKS[combination]},{_ENDS[layer % 2]}"
        return step(f"{combination.capitalize()} moment", symbol, value, "kNm/m", "EN 1990 6.5.3")

    def _bar_set(self, layer: int, zone: int) -> BarSet:
        steel, face, axis = self.model.reinforcing, ("bottom", "top")[layer % 2], "yx"[layer // 2]
        cover = given(f"cover_{face}", getattr(steel, f"cover_{face}"), f"c_{face[:3]}")
        usual, symbol = (f"bar_{face}", f"φ_{face[:3]}") if layer < 2 else ("bar_along", "φ_along")
        diameter = given(usual, getattr(steel, usual), symbol)
        spacing = solved(
            "Spacing", f"s_{axis}", self.bars.spacings[layer, zone], "mm", origin="chosen by Soffit"
        )
        for row, own in enumerate(steel.given):
            if (own.layer, own.zone) == (layer, zone):
                diameter = given("bars", own.diameter, row=row, column="diameter")
                if own.spacing is not None:
                    spacing = step(
                        "Spacing", f"s_{axis}", given("bars", own.spacing, row=row, column="spacing"), "mm"
                    )
        outer = self.bar_sets[layer - 2, zone].diameter if layer >= 2 else 0.0
        cover, diameter = (
            step("Cover", f"c_{axis}", cover + outer, "mm"),
            step("Bar", f"φ_{axis}", diameter, "mm"),
        )
        return BarSet(
            cover, diameter, spacing, step("Area", f"A_s{axis}", area_per_metre(diameter, spacing), "mm²/m")
        )
