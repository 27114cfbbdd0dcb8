"""A slab's bar schedule and cutting list, which `soffit.rebar` makes."""

from soffit.rebar.cutting import cutting_list
from soffit.slab.schedule.marks import bar_schedule
from soffit.slab.schedule.model import CuttingList, Mark, Schedule

__all__ = ["CuttingList", "Mark", "Schedule", "bar_schedule", "cutting_list"]
