"""Scheduling a slab's bars and its punching links."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from soffit.eurocode import Parameters
from soffit.rebar.schedule import BarSet, schedule_bars
from soffit.rebar.shapes import Bar, link_bar
from soffit.slab.schedule.model import LINKS, PLACES, Schedule

if TYPE_CHECKING:
    from soffit.slab.punching.model import ColumnCheck
    from soffit.slab.reinforcement.bars import BarGroup


def bar_schedule(
    groups: Iterable["BarGroup"], p: Parameters, punching: Sequence["ColumnCheck"] = ()
) -> Schedule:
    """Marks are numbered in the order of fixing, and within a layer by falling diameter and length."""
    placed = tuple(group for group in groups if group.count)
    sets = [BarSet(group.layer, Bar.of(group), group.count) for group in placed]
    links = {}
    for check in punching:
        if check.links:
            links[check.column.name] = link = link_bar(check.links.diameter, [check.links.height], p)
            sets.append(BarSet(LINKS, link, check.links.count))
    schedule = schedule_bars(sets, PLACES)
    names = schedule.mark_names
    return Schedule(schedule.marks, placed, names, {column: names[link] for column, link in links.items()})
