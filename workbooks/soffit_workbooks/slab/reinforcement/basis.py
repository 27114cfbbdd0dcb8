"""How the bars were laid out and checked, in words for the Basis sheet."""

from soffit.slab.reinforcement.design import AS_GIVEN, Design
from soffit_workbooks.calc.book import CalcBook


def add_basis(book: CalcBook, design: Design) -> None:
    rules = design.section.rules
    book.basis("Layout of the bars", _method(design), *_DETAILING)
    book.basis(
        "Check of the bars",
        f"The placed bars are checked to EN 1992-1-1 at {len(design.check.points):,} points over the whole slab, "
        "whether or not a zone covers them. The check does not use how the bars were chosen.",
        "Each bar serves a strip as wide as its spacing. Where an edge cuts a strip along its length, the nearest "
        "bar of the zone serves what is left. A bar's force rises linearly over lbd from each end, round any bend, "
        "and counts for nothing within lb,min. Each moment must be carried at d to either side as well.",
        "Each layer has its own depth: an inner layer rests on the largest bar of the outer one. The whole bottom "
        "has minimum steel, and so has the top wherever it has a moment. Spacing is the mean of the bars at a point, "
        "and the closer limit of 9.3.1.1(3) applies wherever the moment needs more than minimum steel.",
        "A section is cracked where the quasi-permanent moment, or the design moment divided by "
        f"{rules.load_factor:g}, exceeds the cracking moment. Crack widths are for the quasi-permanent case.",
        "One-way shear is checked from d beyond the faces of line supports, in its own direction, and averaged "
        "over 4d across it, with the bars of the face that each case stretches. Round a column, "
        "punching takes over as far as the reaction stresses a perimeter "
        "above vmin, and for at least 2d.",
    )


_DETAILING = (
    "Bars that reach an edge or a hole are bent to anchor them: an L where the depth allows, else a U. A cross "
    "bar is assumed inside each bend (8.3(3)). At free edges the bottom mesh returns by 2h (9.3.1.4). Runs longer "
    "than the stock are lapped for all bars at one section, with alternate lines laid from opposite ends. "
    "Laps move away from high moments where that adds no bar, unless lengths must divide the stock. "
    "At a skew edge, bars in round lengths may lap with an end bar.",
    "Free edges and holes have bars at the top and bottom that carry the moment of the edge strip unaided, and "
    "no less than two Ø12. At holes up to 2h across they run on by the hole's size, or by lbd if that is more.",
)


def _method(design: Design) -> str:
    if design.layout.name == AS_GIVEN:
        return "The zones are the user's own. Bars at free edges, holes and columns are added to them."
    if design.layout.name == "two-level":
        return (
            "Each connected group of moments has a box of bars, and a box with twice as many round its peak, after "
            "Kannius and Zakrzewski (Lund, 2006). The bottom also has a mesh of minimum steel."
        )
    zone_cost, mark_cost = design.section.rules.costs(design.demand.slab.polygon().area)
    return (
        "Rectangular zones are chosen by a set partition, solved with HiGHS, for the least steel plus "
        f"{zone_cost:g} kg for each zone and {mark_cost:g} kg for each bar mark in the balanced alternative. "
        "Added bars lie midway between the others. The layout is a good one, not a proven optimum."
    )
