"""A slab's bar schedule: the shared schedule, with the slab's groups of bars and its punching links."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from soffit.rebar import schedule
from soffit.rebar.cutting import Cut, CuttingList, Pattern
from soffit.rebar.schedule import Mark
from soffit.rebar.shapes import Bar
from soffit.slab.field import LAYERS

if TYPE_CHECKING:
    from soffit.slab.reinforcement.bars import BarGroup

__all__ = ["LINKS", "PLACES", "Bar", "Cut", "CuttingList", "Mark", "Pattern", "Schedule"]

LINKS = "links"
PLACES = (*LAYERS, LINKS)


@dataclass(frozen=True, eq=False)
class Schedule(schedule.Schedule):
    """`names` gives the mark of each bar. `link_marks` gives that of each column's links, by the column's name."""

    groups: tuple["BarGroup", ...]
    names: Mapping[Bar, str]
    link_marks: Mapping[str, str]
    places: tuple[str, ...] = field(default=PLACES, kw_only=True)

    def mark_of(self, group: "BarGroup") -> str:
        return self.names[Bar.of(group)]
