"""A slab as a whole: its model, and all its checks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Literal

import numpy as np

from soffit.checks import CheckKind, Model, Result
from soffit.errors import Problems
from soffit.slab.checking import check_held, check_places, check_room_for_bars, check_slab
from soffit.slab.details import MomentDetails, SlabDetails
from soffit.slab.field import LAYERS, MomentField
from soffit.slab.importing.checks import ImportedMoments, check_import
from soffit.slab.loading import ASSUMED_LOAD_FACTOR, Loading, check_cases, check_placing
from soffit.slab.model import ELEMENT_RANGE, MODULUS_RANGE, NU_RANGE, SMOOTHING_RANGE, TOLERANCE, Point, Slab
from soffit.slab.patterns import check_bay_lines
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.rules import (
    DIAMETER_RANGE,
    LARGE_SLAB,
    Alternative,
    Rules,
    Strategy,
    check_bars_asked_for,
    check_layout,
    limits,
)
from soffit.slab.sampling import interpolation
from soffit.slab.smoothing import THICKNESSES, peak_zones, smooth_peaks
from soffit.slab.solution import Solution, solution_warnings, solve
from soffit.slab.steel import AssumedSection, peak_steel
from soffit.types import Array, Progress, no_progress

if TYPE_CHECKING:
    from soffit.slab.reinforcement.design import Design

UNUSED_LOADING = CheckKind("unused-loading", "Loads that are not counted")
_WIDE_SMOOTHING = 5.0  # thicknesses


@dataclass(frozen=True, eq=False)
class SlabModel(Model):
    """A slab with its loads, or with moments from another program. Lengths are in m, and bar sizes in mm.

    loading: if it lists no combinations, those of EN 1990 are made, as `rules.parameters` chooses.
    layout: "as given" checks `zones` and changes none. Any other lays out bars round `zones`, which must be locked.
    smoothing_width: peaks are averaged over this width. None takes three thicknesses, and 0 leaves the peaks.
    element_size, modulus (GPa), nu: for the plate analysis. None follows the spans, and takes Ecm.
    load_factor: the least ratio of design to characteristic load, which decides what has cracked. None takes
        the ratio that the combinations ensure, and at most `rules.load_factor`.
    assumed_diameter: sets the effective depths for the required steel, before bars are chosen.
    points: places at which the tables give the design moments and the required steel.
    has_unused_loading: the user gave both loads and imported moments, and `loading` holds only one of the two.
    """

    slab: Slab
    loading: Loading | ImportedMoments
    rules: Rules = Rules()  # noqa: RUF009 (it is frozen)
    layout: Strategy | Literal["as given"] = "optimised"
    alternative: Alternative = "balanced"
    zones: tuple[BarZone, ...] = ()
    smoothing_width: float | None = None
    element_size: float | None = None
    modulus: float | None = None
    nu: float = 0.2
    load_factor: float | None = None
    assumed_diameter: float = 12.0
    points: tuple[Point, ...] = ()
    has_unused_loading: bool = False

    def evaluate(self, progress: Progress = no_progress) -> Result[SlabDetails]:
        from soffit.slab.schedule import bar_schedule, cutting_list

        with Problems() as problems:
            with problems.gathering():
                self._refuse_bad_input()
            with problems.gathering():
                self._refuse_bad_bars()
        first = self.evaluate_moments(progress)
        design = self._design_bars(first.details, progress)
        schedule = bar_schedule(design.layout.groups, self.rules.parameters, design.check.columns)
        cutting = cutting_list(schedule, 1000 * self.rules.stock_length)
        return Result(
            (*first.checks, *design.check.checks),
            SlabDetails(first.details, design, schedule, cutting),
            (*first.warnings, *_bar_warnings(design, as_given=self.layout == "as given"), *cutting.warnings),
            (*first.exclusions, *_bar_exclusions(self.slab)),
        )

    def evaluate_moments(self, progress: Progress = no_progress) -> Result[MomentDetails]:
        """The first stage alone. Call `design_moments`, which also applies the waivers."""
        self._refuse_bad_input()
        slab, rules, source = self.slab, self.rules, self._source(progress)
        width = THICKNESSES * slab.thickness if self.smoothing_width is None else self.smoothing_width
        exclusions = ["long-term deflection, fire, and the walls and columns"]
        if isinstance(source, Solution):
            field, zones = source.field, peak_zones(slab, width, source.loading.points)
            checks = tuple(balance.check for balance in source.equilibrium.balances)
            warnings = list(solution_warnings(slab, source))
            exclusions.insert(0, "the least reaction at each support, and so uplift")
        else:
            field, zones = smooth_peaks(source.field, slab, width), peak_zones(slab, width)
            checks, warnings = check_import(source, slab), list(source.warnings)
            exclusions.insert(0, "the FE model that the moments come from, and membrane forces in its export")
        if self.has_unused_loading:
            checks = (*checks, UNUSED_LOADING.not_checked(_why_unused(source)))
        if width > _WIDE_SMOOTHING * slab.thickness:
            warnings.append(
                "Peaks are smoothed over more than five thicknesses, which relies on much redistribution."
            )
        covers, envelope = (rules.cover_bottom, rules.cover_top), field.envelope()
        section = AssumedSection(
            rules.materials, slab.thickness, *covers, self.assumed_diameter, rules.outer_direction
        )
        peaks = tuple(peak_steel(section.traced(), field, envelope, layer) for layer in LAYERS)
        points, at_points = self._points, self._at_points(field, envelope.moments)
        details = MomentDetails(
            slab, source, field, envelope, width, zones, section, peaks, points, at_points
        )
        return Result((*checks, *(peak.check for peak in peaks)), details, tuple(warnings), tuple(exclusions))

    @property
    def _points(self) -> Array:
        return np.array(self.points, dtype=float).reshape(-1, 2)

    def _at_points(self, field: MomentField, moments: Array) -> Array:
        if not self.points:
            return moments[:0]
        weights, covered = interpolation(field, self.slab, self._points)
        with Problems() as problems:
            for row in np.flatnonzero(~covered):
                problems.add("points", "the export has no results near this point", row=int(row))
        return np.asarray(weights @ moments)

    def _source(self, progress: Progress) -> Solution | ImportedMoments:
        loading = self.loading
        if isinstance(loading, ImportedMoments):
            loading.check(self.slab)
            return loading
        loading = loading.combined(self.rules.parameters)
        modulus = float(self.rules.materials.ecm) / 1000 if self.modulus is None else self.modulus
        return solve(self.slab, loading, modulus, self.nu, self.element_size, self.smoothing_width, progress)

    def _design_bars(self, moments: MomentDetails, progress: Progress) -> "Design":
        from soffit.slab.reinforcement.design import check_as_given, reinforce

        ensured = ASSUMED_LOAD_FACTOR
        if isinstance(moments.source, Solution):
            ensured = min(
                c.load_factor for c in moments.source.loading.combinations if c.limit_state == "ULS"
            )
        rules = replace(self.rules, load_factor=self.load_factor or min(self.rules.load_factor, ensured))
        if self.layout == "as given":
            progress("Checking the bars", 0, 1)
            return check_as_given(self.slab, moments.field, rules, self.zones)
        # The two-level layout is only for comparison, and on a large slab it is not worth the wait.
        baseline, choice = self.slab.polygon().area <= LARGE_SLAB, (self.layout, self.alternative)
        return reinforce(self.slab, moments.field, rules, *choice, self.zones, progress, baseline=baseline)

    def _refuse_bad_bars(self) -> None:
        with Problems() as problems:
            if self.layout == "as given":
                problems.require(len(self.zones) > 0, "zones", "there are no zones to check as given")
            elif not all(zone.locked for zone in self.zones):
                problems.add(
                    "zones",
                    'a new layout keeps only locked zones. Lock them, or choose the layout "as given"',
                )
            if self.layout != "as given":
                with problems.gathering():
                    check_layout(self.layout, self.alternative, self.zones)
            check_bars_asked_for(self.rules, tuple(self.zones), self.slab)

    def _refuse_bad_input(self) -> None:
        rules = self.rules
        with Problems() as problems:
            for name, value, (low, high), unit in (
                ("smoothing_width", self.smoothing_width, SMOOTHING_RANGE, "m"),
                ("element_size", self.element_size, ELEMENT_RANGE, "m"),
                ("modulus", self.modulus, MODULUS_RANGE, "GPa"),
                ("load_factor", self.load_factor, limits("load_factor"), ""),
                ("assumed_diameter", self.assumed_diameter, DIAMETER_RANGE, "mm"),
                ("cover_bottom", rules.cover_bottom, limits("cover_bottom"), "mm"),
                ("cover_top", rules.cover_top, limits("cover_top"), "mm"),
            ):
                if value is not None:
                    problems.within(name, value, low, high, unit)
            problems.require(rules.outer_direction in ("x", "y"), "outer_direction", "expected x or y")
            slab, loading, covers = self.slab, self.loading, rules.cover_bottom + rules.cover_top
            checks: list[Callable[[], None]] = [
                rules.materials.check,
                partial(check_slab, slab),
                partial(check_places, slab, self._points),
                partial(check_room_for_bars, slab.thickness, covers, self.assumed_diameter),
            ]
            if isinstance(loading, Loading):
                problems.within("nu", self.nu, *NU_RANGE)
                checks += (
                    partial(check_cases, loading, rules.parameters),
                    partial(check_placing, loading.loads, slab),
                )
                checks += partial(check_held, slab), partial(check_bay_lines, slab, loading)
            for check in checks:
                with problems.gathering():
                    check()


def _why_unused(source: Solution | ImportedMoments) -> str:
    if isinstance(source, Solution):
        return "An FE export is given, but the moments come from the analysis. Choose the import, or clear the export."
    return (
        "Loads or combinations are entered, but the moments are imported and nothing is added to them. "
        "If the FE model includes them, clear them."
    )


def design_moments(model: SlabModel, progress: Progress = no_progress) -> Result[MomentDetails]:
    """As `soffit.design`, but it stops at the moments and the required steel, and places no bars.

    It uses only the waivers that cover one of its own checks, since the others may be meant for the bars.
    """
    result = model.evaluate_moments(progress)
    left_out = ("the bars themselves", "shear", "punching", "crack width")
    waivers = [waiver for waiver in model.waivers if waiver.covered(result.checks)]
    return replace(result, exclusions=(*result.exclusions, *left_out)).with_waivers(waivers)


def _bar_warnings(design: "Design", *, as_given: bool) -> Iterator[str]:
    failures = [finding.failure for finding in design.check.findings if finding.fails]
    if failures and not as_given:
        yield "No layout within the bar rules was found that passes. The nearest is shown."
    yield from (*failures, *design.check.warnings)
    placed = {group.zone for group in design.layout.groups if group.role in ("mesh", "added")}
    if empty := [zone.name for zone in design.layout.zones if zone.name not in placed]:
        yield f"No bar fits in these zones: {', '.join(empty)}."
    if design.demand.dropped:
        yield (
            f"Top moments below {design.demand.dropped:.1f} kNm/m have no bars and are not checked. "
            "That is a rule of thumb outside EN 1992-1-1."
        )
    for column in design.check.columns:
        if column.outcome in ("more top steel", "thicken the slab"):
            yield f"Column {column.column.name}: {column.outcome}, because {column.reason}."


def _bar_exclusions(slab: Slab) -> Iterator[str]:
    yield "punching under point loads"
    outline = slab.polygon().exterior
    has_inward_corner = outline.convex_hull.length < outline.length - TOLERANCE
    if slab.walls or (slab.line_supports() and (slab.free_edges().size or has_inward_corner)):
        yield "punching at the ends and corners of walls"
    yield "cracks from restraint and shrinkage, forces in the slab's plane, and chairs and spacers"
