"""The bars of a beam 300 x 600 mm and 14 m long, with 30 mm of cover. Nothing here comes from a slab."""

from soffit.eurocode import RECOMMENDED
from soffit.rebar.laps import Piece, divide_into_bars
from soffit.rebar.schedule import BarSet, schedule_bars
from soffit.rebar.shapes import bent_bar, link_bar


def straight_bar(diameter, length):
    return bent_bar(diameter, (float(round(length)),), 0.0)


def bottom_bars():
    """Four runs of Ø20 with a 300 mm leg at each end. They lap by 980 mm, from 12 m stock."""
    run = Piece(0.03, 13.97, (300.0,), (300.0,))
    return divide_into_bars([(run, bool(line % 2)) for line in range(4)], lap=980, stock_length=12)


def beam_schedule():
    sets = [BarSet("bottom", bent_bar(20, bar.legs, 140), 1) for run in bottom_bars() for bar in run]
    sets.append(BarSet("top at B1", straight_bar(12, 4000), 6))
    sets.append(BarSet("links", link_bar(8, (540, 240, 540, 240), RECOMMENDED), 70))
    return schedule_bars(sets)
