"""Laying out the bars, or checking those in the table, as the inputs ask."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from soffit.errors import InputError, Problem
from soffit.slab.field import MomentField
from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.design import Design, check_as_given, reinforce
from soffit.slab.reinforcement.rules import LARGE_SLAB, check_zones
from soffit.slab.schedule import bar_schedule
from soffit.slab.schedule.model import Schedule
from soffit.types import Progress, no_progress
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.slab.reinforcement import form


@dataclass(frozen=True, eq=False)
class Reinforcement:
    """`inputs` are those of the run, with the zones that it checked in their table."""

    inputs: Inputs
    design: Design
    schedule: Schedule
    as_given: bool


def design(inputs: Inputs, slab: Slab, field: MomentField, progress: Progress = no_progress) -> Reinforcement:
    rules, zones, use = form.read_rules(inputs), form.read_zones(inputs), inputs["zone_use"]
    if use == form.AS_GIVEN and not zones:
        raise InputError(
            Problem("zone_use", f"the table of zones is empty: enter some, or choose {form.AUTOMATIC}")
        )
    edited = bool(zones) and stamp_of(zones) != inputs["zone_stamp"]
    as_given = use == form.AS_GIVEN or (use == form.AUTOMATIC and edited)
    if as_given:
        progress("Checking the bars", 0, 1)
        found = check_as_given(slab, field, rules, zones)
    else:
        if locked := [zone for zone in zones if zone.locked]:
            check_zones(zones, slab, rules, only_locked=True)  # here, where the rows are the table's
        # The two-level layout is only for comparison, and on a large slab it is not worth the wait.
        choice, baseline = (inputs["layout"], inputs["alternative"]), slab.polygon().area <= LARGE_SLAB
        found = reinforce(slab, field, rules, *choice, locked, progress, baseline=baseline)
        zones = found.layout.zones
        rows = [{**asdict(zone), "locked": zone.locked or None} for zone in zones]
        inputs = inputs.with_values(zones=rows, zone_stamp=stamp_of(zones))
    schedule = bar_schedule(found.layout.groups, rules.parameters, found.check.columns)
    return Reinforcement(inputs, found, schedule, as_given)


def stamp_of(zones: Sequence[BarZone]) -> str:
    """It changes with any edit to the bars, but not with a lock or the order of the rows."""
    rows = []
    for zone in zones:
        numbers = (
            *zone.along,
            *zone.across,
            zone.diameter,
            zone.spacing,
            -1 if zone.offset is None else zone.offset,
        )
        rows.append(repr((zone.name, zone.layer, zone.bent, [round(1e4 * number) for number in numbers])))
    return "Z-" + hashlib.sha256("".join(sorted(rows)).encode()).hexdigest()[:10]
