"""From the inputs to the engine's model of the whole slab, and from its bars back to the table of zones."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, replace

from soffit.errors import InputError, Problem
from soffit.slab.member import SlabModel
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.rules import check_zones
from soffit_workbooks.analysis import Job
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.slab.importing.load import import_moments
from soffit_workbooks.slab.reading import is_imported, read_loading, read_slab
from soffit_workbooks.slab.reinforcement import form
from soffit_workbooks.slab.unused import has_unused_loading
from soffit_workbooks.waivers import read_waivers


def model_without_zones(inputs: Inputs, job: Job) -> SlabModel:
    """This is enough for the moments, which a fault in the table of zones must not hold back."""
    slab = read_slab(inputs)
    return SlabModel(
        slab,
        import_moments(inputs, slab, folder=job.folder, progress=job.progress)
        if is_imported(inputs)
        else read_loading(inputs, slab),
        form.read_rules(inputs),
        **inputs.pick("layout", "alternative", "smoothing_width", "element_size", "modulus", "nu"),
        **inputs.pick("load_factor", "assumed_diameter"),
        points=tuple((row["x"], row["y"]) for row in inputs["points"]),
        has_unused_loading=has_unused_loading(inputs),
        waivers=read_waivers(inputs),
    )


def model_of(inputs: Inputs, job: Job) -> SlabModel:
    """A table of zones that the user has edited is checked as given. Otherwise only its locked zones are kept."""
    model, zones, use = model_without_zones(inputs, job), form.read_zones(inputs), inputs["zone_use"]
    if use == form.AS_GIVEN and not zones:
        raise InputError(
            Problem("zone_use", f"the table of zones is empty: enter some, or choose {form.AUTOMATIC}")
        )
    if is_as_given(inputs):
        return replace(model, layout="as given", zones=zones)
    # The locked zones are checked here, where a fault can be placed in its row of the table.
    if locked := tuple(zone for zone in zones if zone.locked):
        check_zones(zones, model.slab, model.rules, only_locked=True)
    return replace(model, zones=locked)


def is_as_given(inputs: Inputs) -> bool:
    use = inputs["zone_use"]
    return bool(use == form.AS_GIVEN or (use == form.AUTOMATIC and _are_edited(inputs)))


def _are_edited(inputs: Inputs) -> bool:
    return bool(inputs["zones"]) and stamp_of(form.read_zones(inputs)) != inputs["zone_stamp"]


def with_zones(inputs: Inputs, zones: Sequence[BarZone]) -> Inputs:
    """The inputs with a new layout in their table of zones."""
    rows = [{**asdict(zone), "locked": zone.locked or None} for zone in zones]
    if _are_edited(inputs) and (unlocked := [row["name"] for row in inputs["zones"] if not row["locked"]]):
        note = (
            f"The table of zones was edited, but {len(unlocked)} of its zones were not locked. "
            "They were laid out again, so any edits to them are not used."
        )
        inputs = replace(inputs, notes=(*inputs.notes, note))
    return inputs.with_values(zones=rows, zone_stamp=stamp_of(zones))


def stamp_of(zones: Sequence[BarZone]) -> str:
    """The stamp changes with any edit to the bars, but not with a lock or the order of the rows."""
    rows = []
    for zone in zones:
        offset = -1 if zone.offset is None else zone.offset
        numbers = (*zone.along, *zone.across, zone.diameter, zone.spacing, offset)
        rows.append(repr((zone.name, zone.layer, zone.bent, [round(1e4 * number) for number in numbers])))
    return "Z-" + hashlib.sha256("".join(sorted(rows)).encode()).hexdigest()[:10]
