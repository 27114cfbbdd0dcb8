"""A sweep of a deep beam's height and number of vertical ties, ranked by strain energy."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from soffit.errors import Problems
from soffit.governing import noise_free
from soffit.stm.check import Result
from soffit.stm.model import Section
from soffit.stm.sizing import shortfall
from soffit.stm.templates import DeepBeam, drafting
from soffit.types import Progress, no_progress

MAX_MODELS = 300


@dataclass(frozen=True)
class Trial:
    """`lever_arm` is the height of the truss, and `height` that of the concrete round it."""

    ties: int
    lever_arm: float
    height: float
    result: Result

    @property
    def angles_advisable(self) -> bool:
        return all(angle.advisable for angle in self.result.angles)


@dataclass(frozen=True)
class Study:
    trials: tuple[Trial, ...]

    @property
    def best(self) -> Trial | None:
        """The model with the least strain energy, among those that pass."""
        passing = [trial for trial in self.trials if trial.result.passes]
        return min(passing, key=lambda trial: noise_free(trial.result.strain_energy), default=None)

    @property
    def chosen(self) -> Trial:
        """The best model, or the one that comes nearest to passing if none does."""
        return self.best or min(self.trials, key=lambda trial: noise_free(shortfall(trial.result)))


def study(
    beam: DeepBeam,
    section: Section,
    lever_arms: Sequence[float],
    most_ties: int,
    both_sides: bool = True,
    progress: Progress = no_progress,
) -> Study:
    """Try 0 to `most_ties` vertical ties in each shear span, or in the longer one alone."""
    size = len(lever_arms) * (most_ties + 1)
    with Problems() as problems:
        problems.require(
            0 < size <= MAX_MODELS, "lever_arms", f"expected 1 to {MAX_MODELS} models, found {size}"
        )
        least = min(lever_arms, default=math.inf)
        problems.require(
            least >= section.tie_offset, "lever_arms", "expected at least the tie offset, found {}", least
        )
    longer_left = beam.load_at > beam.span / 2
    both = both_sides or beam.distributed
    trials: list[Trial] = []
    for ties in range(most_ties + 1):
        shaped = replace(
            beam, ties_left=ties * (both or longer_left), ties_right=ties * (both or not longer_left)
        )
        for z in lever_arms:
            progress("Checking models", len(trials), size)
            replace(shaped, height=z + 2 * section.tie_offset).validate(section)
            chord = 5.0 * math.ceil(drafting.width_for(beam.moment / z, section) / 10)
            # A chord deeper than the lever arm would overlap the tie: such a model is left to fail.
            first = max(section.tie_offset, min(chord, z / 2))
            tops = drafting.offsets(first, min(1.5 * first, z / 2))
            models = (shaped.model(section, section.tie_offset + z + top, top) for top in tops)
            result = drafting.first_passing(models, section)
            height = max(y for _, y in result.model.outline)
            trials.append(Trial(shaped.ties_left + shaped.ties_right, z, height, result))
    return Study(tuple(trials))
