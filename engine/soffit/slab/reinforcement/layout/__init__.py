"""Choosing zones of bars for a slab. The check of the bars uses nothing from this package.

Each layer is laid out in these stages, and each stage has a file:

raster: the moments are put on square cells. `shear_steel` adds the steel that shear and punching need.
strips: the rows of cells are joined into strips along the bars. Bars lie on two tracks, which are sets of evenly
    spaced lines. The lines of the second track lie halfway between those of the first.
stretches: a stretch is a length of one strip that needs more steel. An option is a size and spacing of bar for it.
cover: the cheapest rectangles are chosen that serve every stretch on one track.
schemes: a scheme is a spacing, with or without a base mesh. Its tracks are covered in turn.
optimised: the best diameters and schemes are chosen. `two_level` is a simpler method, for comparison.
tidying: bars are lengthened to share marks, and the zones are named.

Every cost is in kg of steel. A zone, a mark and missing steel each count as some mass, so all can be compared.
The layout is the same on any computer, because `strips` rounds the steel needed and `cover.comparable` the costs.
"""
