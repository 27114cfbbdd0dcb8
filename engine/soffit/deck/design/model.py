"""The model of a whole deck: its plate, its loads, the factors on them, and its materials and bars."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from soffit.checks import Materials, Model, Result
from soffit.deck.design.rules import lesser_depth
from soffit.deck.plate.model import Plate
from soffit.errors import Problems
from soffit.eurocode import RECOMMENDED, Parameters, combinations
from soffit.traffic.road import LANE_WIDTH, Carriageway, LoadModel1, Vehicle, check_vehicle, load_model_2
from soffit.types import Array, Number, Progress, no_progress

MAX_WIDTH = 40.0  # m
SHORT_CANTILEVER = 1.0  # m: a shorter cantilever takes the bars of its support throughout
LAYERS = ("bottom across", "top across", "bottom along", "top along")
ZONES = ("left edge", "left support", "midspan", "right support", "right edge")
SOURCES = ("weight", "verges", "surfacing")  # of permanent load; the weight includes the edge beams

Service: TypeAlias = Literal["quasi-permanent", "frequent", "characteristic"]
SERVICE_COMBINATIONS: tuple[Service, ...] = get_args(Service)


@dataclass(frozen=True)
class Loading:
    """A verge is the strip between a kerb and the edge of the deck. The verges and the surfacing are in m.

    Unit weights are in kN/m³, the parapet's load in kN/m, and the other loads in kN/m².
    """

    verges: tuple[float, float]
    surfacing: float = 0.1
    surfacing_weight: float = 23.0
    concrete_weight: float = 25.0
    verge_load: float = 0.0  # permanent
    parapet_load: float = 0.0  # on each edge
    footway_load: float = 0.0  # on the verges, with load model 1
    crowd_load: float = 0.0  # on the verges, with no other traffic
    model_1: LoadModel1 | None = LoadModel1()  # noqa: RUF009 (it is frozen)
    model_2: float | None = 1.0  # βQ
    vehicle: Vehicle | None = None

    def carriageway(self, plate: Plate) -> Carriageway:
        return Carriageway(self.verges[0], plate.width - self.verges[1])

    @property
    def has_traffic(self) -> bool:
        return bool(self.model_1 or self.lone_vehicles)

    @property
    def lone_vehicles(self) -> tuple[Vehicle, ...]:
        """The vehicles that act with no other traffic."""
        single_axles = () if self.model_2 is None else load_model_2(self.model_2)
        return (*single_axles, *(self.vehicle.facings() if self.vehicle else ()))


@dataclass(frozen=True)
class Factors:
    """The factors of EN 1990 tables A2.1 and A2.4(B), and of EN 1991-1-1 5.2.3 for the surfacing.

    `psi_0` acts only in (6.10a), and there on all the traffic. In the methods, `permanent` holds the effect of each
    of `SOURCES`, and `sense` is 1 where the largest value is sought and -1 for the smallest.
    """

    gamma_g_sup: Number = 1.35
    gamma_g_inf: Number = 1.0
    gamma_q: Number = 1.35
    surfacing_sup: Number = 1.4
    surfacing_inf: Number = 0.8
    psi_1_axles: float = 0.75
    psi_1_distributed: float = 0.4
    psi_2: Number = 0.0
    psi_0: Number = 0.75

    def expressions(self, p: Parameters) -> tuple[combinations.Expression, ...]:
        partial = combinations.PartialFactors(self.gamma_g_sup, self.gamma_g_inf, self.gamma_q, self.psi_0)
        return combinations.fundamental(partial, p)

    def sources(self, permanent: Sequence[Number]) -> list[combinations.Permanent]:
        """Only the surfacing, which comes last, has an upper and a lower value."""
        surfacing = combinations.Permanent(permanent[-1], self.surfacing_sup, self.surfacing_inf)
        return [*map(combinations.Permanent, permanent[:-1]), surfacing]

    def ultimate(
        self, p: Parameters, permanent: Sequence[Number], traffic: Number, sense: float = 1.0
    ) -> Number:
        return combinations.design_value(self.expressions(p), self.sources(permanent), traffic, sense)

    def governing(
        self, p: Parameters, permanent: Sequence[Number], traffic: Number, sense: float = 1.0
    ) -> combinations.Factors:
        """The factors that give the ultimate value. The forces that coincide with it take them too."""
        return combinations.governing_factors(self.expressions(p), self.sources(permanent), traffic, sense)

    def service(
        self,
        combination: Service,
        permanent: Sequence[Number],
        traffic: Number,
        frequent: Number,
        sense: float = 1.0,
    ) -> Number:
        """(6.14b) to (6.16b). The frequent traffic has its own envelope, as its parts have different factors."""
        values = {"characteristic": traffic, "frequent": frequent, "quasi-permanent": self.psi_2 * traffic}
        weight, verges, surfacing = self.sources(permanent)
        varying = combinations.design_value([combinations.SERVICE], [surfacing], values[combination], sense)
        return weight.effect + verges.effect + varying


@dataclass(frozen=True)
class GivenBars:
    """The user's own bars, in mm. `layer` and `zone` are indices of `LAYERS` and `ZONES`."""

    layer: int
    zone: int
    diameter: float
    spacing: float | None = None


@dataclass(frozen=True)
class Reinforcing:
    """Strengths are in MPa and sizes in mm. The bars across the deck lie outside those along the bridge.

    `creep` acts only in the crack check. Its default is 0 here, but 2 in the template.
    """

    fck: Number = 35.0
    fyk: Number = 500.0
    cover_top: Number = 45.0
    cover_bottom: Number = 40.0
    bar_top: Number = 16.0
    bar_bottom: Number = 16.0
    bar_along: Number = 12.0
    aggregate: Number = 20.0
    creep: Number = 0.0
    crack_combination: Service = "quasi-permanent"
    given: tuple[GivenBars, ...] = ()

    @property
    def diameters(self) -> Array:
        """The size of the bars, indexed by layer and zone."""
        usual = [self.bar_bottom, self.bar_top, self.bar_along, self.bar_along]
        diameters = np.repeat(np.array(usual, dtype=float)[:, None], len(ZONES), axis=1)
        for bars in self.given:
            diameters[bars.layer, bars.zone] = bars.diameter
        return diameters

    @property
    def covers(self) -> Array:
        """The cover to the bars, indexed by layer and zone."""
        outer = np.array([[self.cover_bottom], [self.cover_top]], dtype=float) + np.zeros(len(ZONES))
        return np.concatenate([outer, outer + self.diameters[:2]])


@dataclass(frozen=True)
class DeckModel(Model):
    """A deck slab on two line supports, under road traffic. With no traffic it is not designed.

    `averaging` holds the lengths along the bridge, in m, over which the ultimate my and vy are averaged.
    `support_width` is in m. Shear is checked from the faces of the supports, or from d beyond them with
    `direct_support`, which means that they lie under the slab.
    """

    plate: Plate
    loading: Loading
    factors: Factors = Factors()
    reinforcing: Reinforcing = Reinforcing()
    parameters: Parameters = RECOMMENDED
    averaging: tuple[float, float] = (0.0, 0.0)
    support_width: float = 0.0
    direct_support: bool = True

    def __post_init__(self) -> None:
        if not self.loading.has_traffic:
            return
        with Problems() as problems:
            check_road(self.plate, self.loading, problems)
            check_bars(self.plate, self.reinforcing, problems)
            check_support_width(self.plate.span, self.support_width, problems)
            check_factors(self.factors, problems)

    def evaluate(self, progress: Progress = no_progress) -> Result[Any]:
        # Every stage of the design takes this model, so the stages cannot be imported before it.
        from soffit.deck.member import design_deck

        return design_deck(self, progress)

    @property
    def materials(self) -> Materials:
        steel = self.reinforcing
        return Materials(steel.fck, steel.fyk, self.parameters, steel.aggregate, steel.creep)

    @property
    def carriageway(self) -> Carriageway:
        return self.loading.carriageway(self.plate)

    @property
    def zones(self) -> tuple[int, ...]:
        """The indices of the `ZONES` that this deck has."""
        return _zones_of(self.plate)

    def shear_depth(self, y: Number) -> Array:
        """The least effective depth that transverse bars have at `y`, in m."""
        steel = self.reinforcing
        bottom, top = (steel.covers + steel.diameters / 2)[:2].max(axis=1)
        return np.asarray(lesser_depth(self.plate.thickness_at(y), top, bottom))

    def thinnest(self, margin: float = 0.0) -> float:
        """The least thickness under the carriageway, and within `margin` of it."""
        road = self.carriageway
        within = np.clip(self.plate.stations, road.left - margin, road.right + margin)
        return float(self.plate.thickness_at(within).min())


def _zones_of(plate: Plate) -> tuple[int, ...]:
    left, right = (length >= SHORT_CANTILEVER for length in (plate.cantilever, plate.cantilever_right))
    return (*[0] * left, 1, 2, 3, *[4] * right)


def check_road(plate: Plate, loading: Loading, problems: Problems) -> None:
    road = loading.carriageway(plate)
    message = f"traffic is placed on decks up to {MAX_WIDTH:g} m wide, and this one is {{}} m"
    problems.require(plate.width <= MAX_WIDTH, "span", message, plate.width)
    for name, verge in zip(("verge_left", "verge_right"), loading.verges, strict=True):
        problems.within(name, verge, 0, MAX_WIDTH, "m")
    message = f"the verges leave a carriageway of {{}} m, and a lane needs {LANE_WIDTH:g} m"
    problems.require(road.width >= LANE_WIDTH, "verge_left", message, road.width)
    if loading.footway_load and not loading.model_1:
        problems.add("footway_load", "it acts together with load model 1, which is off. Enter 0")
    if loading.vehicle:
        with problems.gathering():
            check_vehicle(loading.vehicle, road if road.width >= LANE_WIDTH else None, "vehicle")


def check_bars(plate: Plate, steel: Reinforcing, problems: Problems) -> None:
    for row, bars in enumerate(steel.given):
        for column, index, names in (("layer", bars.layer, LAYERS), ("zone", bars.zone, ZONES)):
            if index not in range(len(names)):
                problems.add("bars", f"expected an index of {names}, found {index!r}", row=row, column=column)
                return
    thinnest = 1000 * plate.thickness_at(plate.stations).min()
    needed = (steel.covers + steel.diameters)[2:].sum(axis=0).max()
    message = "the covers and four layers of bars take {} mm, but the slab is only {} mm thick in places"
    problems.require(needed <= thinnest, "cover_top", message, needed, thinnest)
    places = [(bars.layer, bars.zone) for bars in steel.given]
    for row, place in enumerate(places):
        if place in places[:row]:
            problems.add("bars", "an earlier row has the same layer and zone", row=row, column="zone")
        elif place[1] not in _zones_of(plate):
            message = f"a cantilever under {SHORT_CANTILEVER:g} m has no edge zone: use its support zone"
            problems.add("bars", message, row=row, column="zone")


def check_support_width(span: float, width: float, problems: Problems) -> None:
    message = "expected 0 to a quarter of the span, {} m, found {}"
    problems.require(0 <= width <= span / 4, "support_width", message, span / 4, width)


def check_factors(factors: Factors, problems: Problems) -> None:
    for lower, upper in (("gamma_g_inf", "gamma_g_sup"), ("surfacing_inf", "surfacing_sup")):
        low, high = getattr(factors, lower), getattr(factors, upper)
        problems.require(low <= high, lower, "expected no more than the upper value, {}", high)


Brief = DeckModel
