"""The reinforcement's part of a slab's calc workbook, in reading order."""

from soffit.checks import Result
from soffit.governing import governing
from soffit.slab.details import SlabDetails
from soffit.slab.field import LAYERS
from soffit.slab.reinforcement.design import AS_GIVEN, Design, Layout
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.rebar import write_schedule
from soffit_workbooks.slab.punching import write_punching
from soffit_workbooks.slab.reinforcement import form, maps, plans
from soffit_workbooks.slab.reinforcement.basis import add_basis
from soffit_workbooks.slab.reinforcement.checks import add_bar_checks
from soffit_workbooks.slab.schedule.dxf import dxf_bytes

_ALTERNATIVES = (
    Column("Layout"),
    Column("Mass", "kg", digits=0),
    Column("Mass", "kg/m²", digits=1),
    Column("Times the requirement", digits=2),
    Column("Zones", digits=0),
    Column("Marks", digits=0),
    Column("Diameters", "mm"),
    Column("In this workbook"),
)
_ZONES = (
    Column("Zone"),
    Column("Layer"),
    Column("Bars", "", digits=0),
    Column("Diameter", "mm", digits=0),
    Column("Spacing", "mm", digits=0),
    Column("Start at"),
    Column("Length", "mm", digits=0),
    Column("Range", "mm", digits=0),
    Column("Mass", "kg", digits=1),
    Column("Marks"),
)
_PLAN_KEY = (
    "Black is a mesh over the whole slab, blue the first bars where there is no mesh, and other colours are bars "
    'added between them. "BX2 11Ø10-500" is zone BX2, with 11 bars of 10 mm at 500 mm; '
    "under it are the zone's length and its marks. EB1, EB2 and so on are sets of edge bars."
)
_UTILISATION_KEY = (
    "The greater of bending and crack width. Minimum steel shows only where there is too little. White means that "
    "the layer has no moment there."
)
_TALLEST_KEY_FIGURE = 560  # pixels; a taller one does not fit the Summary's page


def add_sheets(book: CalcBook, result: Result[SlabDetails]) -> None:
    design, schedule = result.details.design, result.details.schedule
    slab, check = design.demand.slab, design.check
    if design.layout.name == AS_GIVEN:
        book.warn(
            "The zones were checked as given, and no bars were laid out. For a new layout, empty the table on "
            f'the Zones sheet, or choose "{form.KEEP_LOCKED}" on the {form.RULES_SHEET} sheet.'
        )
    overview = book.sheet("Bars", "Bar layout")
    _alternatives(overview, design)
    _zones(overview, result.details)
    overview.heading("Key to the bar plans")
    overview.note(_PLAN_KEY)

    drawings = book.sheet("Bar plans")
    pictures = [picture for layer in LAYERS for picture in plans.layer_plans(design, schedule, layer)]
    for picture in (*pictures, *plans.edge_plans(design, schedule)):
        drawings.figure(picture)

    add_bar_checks(book, result)
    used = book.sheet("Utilisation", "Utilisation of the bars", _UTILISATION_KEY)
    utilisations = {layer: maps.utilisation_plan(design, layer) for layer in LAYERS}
    for picture in utilisations.values():
        used.figure(picture)
    surplus = book.sheet(
        "Missing and surplus",
        "Missing and surplus steel",
        "Against bending and minimum steel. Steel for cracks, shear and punching shows as surplus.",
    )
    differences = {layer: maps.surplus_plan(design, layer) for layer in LAYERS}
    for picture in differences.values():
        surplus.figure(picture)
    shortest = governing(LAYERS, lambda layer: -check.plans[layer].surplus.min())
    if check.plans[shortest].surplus.min() < -1e-6:
        book.key_figure(differences[shortest])
    elif len(pictures) == len(LAYERS) and pictures[-1].height <= _TALLEST_KEY_FIGURE:
        book.key_figure(pictures[-1])
    else:
        book.key_figure(utilisations[governing(LAYERS, lambda layer: check.plans[layer].utilisation.max())])

    write_punching(book, slab, check.columns, schedule.link_marks)
    mass = write_schedule(book, schedule, result.details.cutting)
    book.result("Bar layout that is drawn and checked", design.layout.name)
    book.result("Reinforcement, with any links", mass, "kg", 0)
    book.result("Reinforcement for each m² of slab", mass / slab.polygon().area, "kg/m²", 1)
    book.attach(".dxf", dxf_bytes(slab, schedule, check.columns))
    add_basis(book, design)


def _alternatives(sheet: CalcSheet, design: Design) -> None:
    area, required = design.demand.slab.polygon().area, design.check.required_mass

    def row(layout: Layout) -> tuple[float | str, ...]:
        sizes = ", ".join(f"Ø{size:g}" for size in layout.diameters)
        use = "drawn and checked" if layout is design.layout else "for comparison"
        figures = layout.mass, layout.mass / area, layout.mass / required, len(layout.zones), layout.marks
        return layout.name, *figures, sizes, use

    note = (
        f"The requirement, {required:.0f} kg, is the steel for the moment at each point, and at least the minimum. "
        "The masses add anchorage, laps, edge bars and steel for shear, but not links."
    )
    sheet.table("Alternatives", _ALTERNATIVES, map(row, design.alternatives), note)


def _zones(sheet: CalcSheet, details: SlabDetails) -> None:
    design, groups = details.design, plans.by_zone(details.design)
    table = sheet.table(
        "Bars by zone", _ZONES, note="To change a zone, edit it on the Zones sheet and run again."
    )
    for zone in design.layout.zones:
        own = groups.get(zone.name, [])
        table.add(
            *(zone.name, zone.layer, plans.count_of(own), zone.diameter, zone.spacing),
            f"x = {zone.x_from:.2f}, y = {zone.y_from:.2f} m",
            *(round(1000 * (end - start)) for start, end in (zone.along, zone.across)),
            sum(group.mass for group in own),
            plans.marks_of(own, details.schedule),
        )
    for (name, _), own in plans.edge_sets(design).items():
        face, (x, y) = own[0].layer.split()[0], own[0].start
        table.add(
            *(
                name,
                f"{face}, inside",
                plans.lines_in(own),
                own[0].diameter,
                None,
                f"x = {x:.2f}, y = {y:.2f} m",
            ),
            *(None, None, sum(group.mass for group in own), plans.marks_of(own, details.schedule)),
        )
