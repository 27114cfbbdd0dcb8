"""What a trough carries: its own weight, the track and ballast, and trains. kN and m."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

from soffit.errors import Problems
from soffit.eurocode import Parameters
from soffit.eurocode.combinations import Expression, PartialFactors, fundamental
from soffit.traffic import rail
from soffit.traffic.influence import Train
from soffit.trough.section import Section
from soffit.types import Number

OWN_TRAIN = "own train"
RANGES = {
    "alpha": (0.5, 2.0, ""),
    "determinant_length": (1.0, 200.0, "m"),
    "track_offset": (-7.0, 7.0, "m"),
    "sleeper_length": (1.0, 5.0, "m"),
    "sleeper_width": (0.1, 0.6, "m"),
    "sleeper_spacing": (0.3, 1.5, "m"),
    "ballast_below": (0.0, 2.0, "m"),
    "concrete_weight": (10.0, 40.0, "kN/m³"),
    "ballast_depth": (0.0, 3.0, "m"),
    "ballast_weight": (10.0, 30.0, "kN/m³"),
    "ballast_variation": (0.0, 0.5, ""),
    "track_load": (0.0, 100.0, "kN/m"),
    "girder_load": (0.0, 200.0, "kN/m"),
    "gamma_g_sup": (1.0, 2.0, ""),
    "gamma_g_inf": (0.5, 1.0, ""),
    "gamma_q": (1.0, 2.0, ""),
    "gamma_q_sw2": (1.0, 2.0, ""),
    "psi_0": (0.0, 1.0, ""),
}


@dataclass(frozen=True)
class Strip:
    """A downward load that is spread evenly over a `width` of slab whose centre is `offset` towards the right girder.

    `on_girders` acts on the axis of each girder.
    """

    load: float = 1.0
    offset: float = 0.0
    width: float = 0.0
    on_girders: float = 0.0


def _check_ranges(values: object, problems: Problems) -> None:
    for name, limits in RANGES.items():
        if getattr(values, name, None) is not None:
            problems.within(name, getattr(values, name), *limits)


class Unstated(str):
    """A default that can be told apart from the same word chosen by the user."""


@dataclass(frozen=True)
class Traffic:
    """The trains, of which each is on the bridge alone. `dynamic` is "phi2", "phi3" or "none". A design must state it.

    With `whole_trains`, SW/0, SW/2 and the axles of `train` stay on even where they relieve.
    """

    load_models: tuple[str, ...] = ("LM71",)
    _: KW_ONLY
    train: Train | None = None
    alpha: float = 1.0
    dynamic: str = Unstated("none")
    determinant_length: float | None = None
    whole_trains: bool = False

    def __post_init__(self) -> None:
        with Problems() as problems:
            _check_ranges(self, problems)
            if self.dynamic not in (*rail.DYNAMIC_FACTORS, "none"):
                problems.add("dynamic", "expected one of phi2, phi3, none")
            if set(self.load_models) - set(rail.LOAD_MODELS):
                problems.add("load_model", f"expected one of {', '.join(rail.LOAD_MODELS)}")
            if not self.load_models and self.train is None:
                problems.add("use_lm71", "there is no traffic. Choose a load model, or enter a train's axles")

    def trains(self) -> dict[str, Train]:
        trains = {name: rail.LOAD_MODELS[name] for name in self.load_models}
        trains |= {OWN_TRAIN: self.train} if self.train else {}
        # Endless load is never kept whole: it would always cover every span.
        return {
            name: replace(train, whole=self.whole_trains and not train.is_endless)
            for name, train in trains.items()
        }

    def classification(self, name: str) -> float:
        """The factor α on a train. SW/2 does not take it. EN 1991-2 6.3.2(3)."""
        return 1.0 if name == "SW/2" else self.alpha

    def phi(self, length: Number) -> Number:
        return 1.0 if self.dynamic == "none" else rail.DYNAMIC_FACTORS[self.dynamic](length)

    def girder_length(self, spans: Sequence[float]) -> float:
        return self.determinant_length or rail.determinant_length(spans)


@dataclass(frozen=True, kw_only=True)
class Track:
    """`track_offset` is towards the right girder. Unless `spread`, an axle is one point on the slab."""

    track_offset: float = 0.0
    wheel_imbalance: bool = True
    spread: bool = True
    sleeper_length: float = 2.6
    sleeper_width: float = 0.25
    sleeper_spacing: float = 0.6
    ballast_below: float = 0.4

    def __post_init__(self) -> None:
        with Problems() as problems:
            _check_ranges(self, problems)

    @property
    def offsets(self) -> tuple[float, ...]:
        """The offsets at which an axle's load may act. A central track needs only one, as the bridge is symmetric."""
        shift = rail.WHEEL_IMBALANCE * self.wheel_imbalance
        both = (self.track_offset + shift, self.track_offset - shift)
        return both if shift and self.track_offset else both[:1]

    def check_fits(self, section: Section) -> None:
        half = self.sleeper_length / 2 if self.spread else rail.WHEEL_IMBALANCE * self.wheel_imbalance
        reach, room = abs(self.track_offset) + half, section.slab_width / 2
        with Problems() as problems:
            message = "the track reaches {} m from the centre line, but the girder's face is at {} m"
            name = "track_offset" if self.track_offset else "slab_width"
            problems.require(reach <= room + 1e-9, name, message, reach, room)

    def strip(self, section: Section, offset: float, load: float = 1.0) -> Strip:
        """The load as it reaches the slab. Where a girder cuts it short, it is narrowed equally on both sides."""
        width = float(rail.through_ballast(self.sleeper_length, self.ballast_below))
        return Strip(load, offset, min(width, section.slab_width - 2 * abs(offset)) * self.spread)

    def on_slab(self, train: Train) -> Train:
        length = float(rail.through_ballast(self.sleeper_width, self.ballast_below))
        return rail.through_sleepers(train, self.sleeper_spacing, length) if self.spread else train


def self_weight(area: Number, unit_weight: Number) -> Number:
    """The weight of the concrete, in kN/m."""
    return area * unit_weight


def ballast_load(width: Number, depth: Number, unit_weight: Number) -> Number:
    """The weight of the ballast, in kN/m."""
    return width * depth * unit_weight


@dataclass(frozen=True, kw_only=True)
class Loading:
    """Permanent loads, and the factors of EN 1990 table A2.4(B).

    `track_load` is the rails and sleepers, and `girder_load` stands on each girder. The ballast's depth
    varies by `ballast_variation` either way: EN 1991-1-1 5.2.3(2). `psi_0` is from table A2.3, and acts only
    in (6.10a). Every train takes it. For SW/2 this is the value of its load groups, which is safer than its own 0.
    """

    traffic: Traffic
    track: Track
    concrete_weight: float = 25.0
    ballast_depth: float = 0.6
    ballast_weight: float = 20.0
    ballast_variation: float = 0.3
    track_load: float = 6.0
    girder_load: float = 0.0
    gamma_g_sup: float = 1.35
    gamma_g_inf: float = 1.0
    gamma_q: float = 1.45
    gamma_q_sw2: float = 1.2
    psi_0: float = 0.8

    def __post_init__(self) -> None:
        with Problems() as problems:
            _check_ranges(self, problems)
            if self.track.spread:
                depth, below = self.ballast_depth, self.track.ballast_below
                message = "expected no more than the whole depth of ballast, {} m, found {}"
                problems.require(below <= depth, "ballast_below", message, depth, below)

    def permanent(self, section: Section) -> dict[str, Strip]:
        """The sources of permanent load. Each is factored as a whole, up where it is adverse and down elsewhere."""
        b, h, w, t = section.sizes
        slab, girder = (float(self_weight(area, self.concrete_weight)) for area in (w * t, b * h))
        return {
            "structure": Strip(slab, 0, w, girder + self.girder_load),
            "track": self.track.strip(section, self.track.track_offset, self.track_load),
            "ballast": Strip(float(ballast_load(w, self.ballast_depth, self.ballast_weight)), 0, w),
        }

    def variation(self, name: str) -> tuple[float, float]:
        """The upper and the lower value of a source of permanent load, over its nominal value."""
        variation = self.ballast_variation if name == "ballast" else 0
        return 1 + variation, 1 - variation

    def permanent_factors(self, name: str) -> tuple[float, float]:
        """The factors of (6.10) on a source of permanent load, where it is adverse and where it relieves."""
        upper, lower = self.variation(name)
        return self.gamma_g_sup * upper, self.gamma_g_inf * lower

    def traffic_factor(self, name: str) -> float:
        return self.gamma_q_sw2 if name == "SW/2" else self.gamma_q

    def expressions(self, train: str, p: Parameters) -> tuple[Expression, ...]:
        """The ultimate combinations of the permanent loads with this train."""
        factors = PartialFactors(self.gamma_g_sup, self.gamma_g_inf, self.traffic_factor(train), self.psi_0)
        return fundamental(factors, p)
