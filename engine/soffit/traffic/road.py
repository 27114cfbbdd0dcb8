"""Vertical road traffic loads of EN 1991-2. kN and m; `y` runs across the road and `x` along it."""

from dataclasses import dataclass, replace

import numpy as np

from soffit.errors import Problems
from soffit.types import Array, Number

LANE_WIDTH = 3.0
TANDEM_AXLES = (300.0, 200.0, 100.0)  # kN in lanes 1 to 3, table 4.2
LANE_PRESSURES = (9.0, 2.5, 2.5)  # kN/m²
REMAINING_PRESSURE = 2.5
SINGLE_AXLE = 400.0  # 4.3.3(1)
CLOSEST_WHEELS = 0.5  # of tandems in adjacent lanes, in a local check, 4.3.2(5)
STEP = 0.05  # between trial positions across the road
MAX_VEHICLE_LENGTH = 60.0
MAX_AXLES = 30
_DIGITS = 9


def spread_size(contact: Number, surfacing: Number, thickness: Number) -> Number:
    """A side of a wheel's area, spread at 45° down to the slab's mid-plane. 4.3.6."""
    return contact + 2 * surfacing + thickness


def lane_count(width: Number) -> Number:
    """The number of notional lanes. Table 4.1."""
    return np.where(width < 5.4, 1.0, np.where(width < 6, 2.0, np.floor(width / LANE_WIDTH)))


def lane_width(width: Number) -> Number:
    """The width of a notional lane. Table 4.1."""
    return np.where((width >= 5.4) & (width < 6), width / 2, LANE_WIDTH)


@dataclass(frozen=True)
class Axle:
    """`load` is shared by two wheels `track` apart, or borne by one where `track` is 0."""

    x: float
    load: float
    track: float
    wheel_width: float  # of the contact area, across the road
    wheel_length: float

    @property
    def kind(self) -> tuple[float, float, float]:
        """Axles of one kind differ only in their load and their place along the road."""
        return self.track, self.wheel_width, self.wheel_length


@dataclass(frozen=True)
class Vehicle:
    name: str
    axles: tuple[Axle, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "axles", tuple(self.axles))

    @property
    def width(self) -> float:
        """Over the outer edges of the wheels."""
        return max(axle.track + axle.wheel_width for axle in self.axles)

    def facings(self) -> tuple["Vehicle", ...]:
        """The vehicle driving each way, or just itself if that makes no difference."""
        ends = min(axle.x for axle in self.axles) + max(axle.x for axle in self.axles)
        mirrored = {replace(axle, x=round(ends - axle.x, _DIGITS)) for axle in self.axles}
        if mirrored == set(self.axles):
            return (self,)
        return self, Vehicle(f"{self.name}, turned", tuple(replace(axle, x=-axle.x) for axle in self.axles))


# The tandem of load model 1 with 1 kN on each axle. Figure 4.2a.
UNIT_TANDEM = Vehicle("LM1", (Axle(0.0, 1.0, 2.0, 0.4, 0.4), Axle(1.2, 1.0, 2.0, 0.4, 0.4)))


@dataclass(frozen=True)
class LoadModel1:
    """The adjustment factors of 4.3.2. Lanes beyond the third take `alpha_remaining`."""

    alpha_tandems: tuple[float, float, float] = (1.0, 1.0, 1.0)
    alpha_lanes: tuple[float, float, float] = (1.0, 1.0, 1.0)
    alpha_remaining: float = 1.0

    @property
    def axles(self) -> Array:
        return np.multiply(self.alpha_tandems, TANDEM_AXLES)

    @property
    def pressures(self) -> Array:
        return np.multiply(self.alpha_lanes, LANE_PRESSURES)

    @property
    def remaining(self) -> float:
        return self.alpha_remaining * REMAINING_PRESSURE


def load_model_2(beta: float = 1.0) -> tuple[Vehicle, Vehicle]:
    """The single axle, and one of its wheels alone. 4.3.3."""
    axle = Axle(0.0, beta * SINGLE_AXLE, 2.0, 0.6, 0.35)
    return Vehicle("LM2", (axle,)), Vehicle("LM2 wheel", (replace(axle, load=axle.load / 2, track=0.0),))


@dataclass(frozen=True)
class Carriageway:
    """The road between its kerbs."""

    left: float
    right: float

    @property
    def width(self) -> float:
        return round(self.right - self.left, _DIGITS)

    @property
    def lanes(self) -> int:
        return int(lane_count(self.width))

    @property
    def lane_width(self) -> float:
        return float(lane_width(self.width))

    def centres(self, width: float) -> Array:
        """Trial positions of the middle of a lane or a vehicle of this width, stepping in from each kerb."""
        steps = STEP * np.arange(int((self.width - width) / STEP + 1e-6) + 1) + width / 2
        return np.unique(np.concatenate([self.left + steps, self.right - steps]).round(_DIGITS))


def check_vehicle(vehicle: Vehicle, road: Carriageway | None, name: str) -> None:
    """Refuse a vehicle that cannot drive on this road, or on any. `name` is that of its table of axles."""
    with Problems() as problems:
        if not 1 <= len(vehicle.axles) <= MAX_AXLES:
            problems.add(name, f"expected 1 to {MAX_AXLES} axles, found {len(vehicle.axles)}")
        for row, axle in enumerate(vehicle.axles):
            if not 0 <= axle.x <= MAX_VEHICLE_LENGTH:
                message = f"expected 0 to {MAX_VEHICLE_LENGTH:g} m, found {axle.x:g}"
                problems.add(name, message, row=row, column="distance")
            if 0 < axle.track < axle.wheel_width:
                message = "the two wheels overlap. Enter 0 for a single wheel"
                problems.add(name, message, row=row, column="track")
            if road and axle.track + axle.wheel_width > road.width + 10**-_DIGITS:
                message = f"the axle is wider than the carriageway of {road.width:g} m"
                problems.add(name, message, row=row, column="track")
            if any((other.x, other.track) == (axle.x, axle.track) for other in vehicle.axles[:row]):
                message = "an earlier axle is in the same place. Measure each from the front of the vehicle"
                problems.add(name, message, row=row, column="distance")
