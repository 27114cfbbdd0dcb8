"""Shear without links, as live formulas."""

from collections.abc import Iterator

import numpy as np

from soffit.deck.design import combinations, rules
from soffit.deck.design.influence import SHEAR_BOUNDS, SHEARS
from soffit.eurocode import shear
from soffit.eurocode.bars import METRE
from soffit.tracing import Live
from soffit.types import Array, Indices
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, CalcTable
from soffit_workbooks.deck import reading
from soffit_workbooks.deck.checks import SECTION, Checks, Section, column
from soffit_workbooks.deck.force_sheets import SENSES

_SHEAR, _ACTING = column("Shear", "kN/m", "v", 1), column("Acting", "kN/m", "v_Ed", 1, "6.2.1(2)")
_MOMENT = column("With it, ultimate", "kNm/m", "m", 1)
_RESISTANCE = column("Resistance", "kN/m", "v_Rd,c", 1, "(6.2)")
_WORDED = {
    _MOMENT: "γ_Q·m_Q, plus m_G, m_V and m_F of the Forces sheet, each with the factor that its load has in v",
    _RESISTANCE: "max((C_v/γ_c)·k·(100·ρ_l·f_ck)^(1/3), k_v·k^1.5·√(f_ck))·d",
}
_WITH_TAPER = (
    _SHEAR,
    column("With it, traffic", "kNm/m", "m_Q", 1),
    _MOMENT,
    column("Taper", "", "i", 3),
    _ACTING,
)
_RESISTING = (
    column("Steel", "", "ρ_l", 4, "6.2.2(1)"),
    column("Size", "", "k", 2, "6.2.2(1)"),
    _RESISTANCE,
    UTILISATION,
    VERDICT,
)


def add_shear(c: Checks) -> None:
    use = c.bars.shear
    sheet = c.book.sheet(
        "Shear",
        "Shear without links",
        "Per metre, at the worst section of each zone, for each sign of the shear. Every position of the wheels "
        "counts, however near the section. The coincident moment says which bars are in tension. The taper i is "
        "the growth of the thickness per metre, in the direction in which the moment grows. v is from "
        "the Forces sheet, and its traffic's moment from Traffic.",
    )
    table = sheet.table("Shear", [*SECTION, *_WITH_TAPER, *_RESISTING])
    for index, at in _worst(use.diagonal, c.grid.zones):
        s = c.begin(table, int(use.faces[index, at]), at)
        _resist(c, s, _acting(c, s, index))
    _reword(table)
    _other_face(c, sheet)
    limit = column("Resistance", "kN/m", "v_Rd,max", 1, "(6.5)")
    table = sheet.table("Crushing", [*SECTION, *_WITH_TAPER, limit, UTILISATION, VERDICT])
    for index, at in _worst(use.crushing, np.zeros_like(c.grid.zones)):
        s = c.begin(table, int(use.faces[index, at]), at)
        demand = _acting(c, s, index)
        capacity = s.row.put(shear.crushing_limit(METRE, s.d, c.fck, c.fcd, c.p))
        s.row.check("Crushing in shear", demand, capacity, s.label)
    _reword(table)
    if max(use.diagonal.max(), use.other_face.max()) > 1:
        c.book.warn(
            "The slab fails in shear, and links are not designed. Try larger bars, a thicker slab or a haunch."
        )


def _reword(table: CalcTable) -> None:
    table.formulas |= {each: {text: None} for each, text in _WORDED.items() if each in table.columns}


def _worst(used: Array, zones: Indices) -> Iterator[tuple[int, int]]:
    """The sense of the shear and its worst section, in each zone where it acts."""
    for zone in np.unique(zones):
        for index, here in enumerate(np.where(zones == zone, used, 0)):
            if here.any():
                yield index, int(here.round(9).argmax())


def _acting(c: Checks, s: Section, index: int) -> Live:
    forces, factors, sense = c.forces, reading.factors(c.book.input), SENSES[index]
    effect = SHEARS.start + index
    c.checked.add((effect, s.at))
    force, traffic = s.row.put_all(forces.ultimate[effect][s.at], forces.coincident[index][s.at])
    on = combinations.permanent_factors(forces.permanent[effect][s.at], factors, sense)
    together = combinations.factored(on, forces.permanent[0][s.at], traffic, factors)
    moment, taper = s.row.put_all(together, sense * c.grid.slope[s.at] + 0.0)
    return s.row.put(rules.haunch_shear(force if sense > 0 else -force, moment, taper, s.d))


def _resist(c: Checks, s: Section, demand: Live) -> None:
    rho, _ = s.row.put_all(shear.steel_ratio(s.area, METRE, s.d), shear.size_factor(s.d))
    s.row.check("Shear", demand, s.row.put(shear.resistance(METRE, s.d, rho, c.fck, c.p)), s.label)


def _other_face(c: Checks, sheet: CalcSheet) -> None:
    use = c.bars.shear
    governs = np.array([use.diagonal[:, c.grid.zones == zone].max() for zone in c.grid.zones])
    rows = list(_worst(use.other_face * (use.other_face > governs), c.grid.zones))
    note = (
        "Other positions of the traffic can stretch the other face. Their shear is at most the ultimate envelope of "
        "the shear plus that face's moment over 1 m."
    )
    if not rows:
        sheet.note(f"{note} That governs nowhere.")
        return
    columns = _SHEAR, column("Bound", "kN/m", "v_bound", 1), column("Acting", "kN/m", "v_Ed", 1)
    table = sheet.table("Where the other face governs", [*SECTION, *columns, *_RESISTING], note=note)
    for index, at in rows:
        s = c.begin(table, 1 - int(use.faces[index, at]), at)
        c.checked.update({(SHEARS.start + index, at), (int(SHEAR_BOUNDS[index, s.layer]), at)})
        force, bound = s.row.put_all(c.forces.ultimate[SHEARS.start + index][at], use.bound[index, at])
        _resist(c, s, s.row.put(rules.bounded_shear(-force if index else force, bound)))
    _reword(table)
