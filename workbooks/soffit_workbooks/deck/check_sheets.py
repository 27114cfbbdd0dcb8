"""The checks, as live formulas at the worst section of each zone."""

from soffit.deck.design import rules
from soffit.deck.design.averaging import AveragingLimit
from soffit.deck.design.wheels import Punching
from soffit.eurocode import bending, cracking, detailing
from soffit.eurocode.bars import METRE
from soffit.tracing import Live, largest
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, Column
from soffit_workbooks.deck.checks import SECTION, Checks, column, in_mm
from soffit_workbooks.deck.punching_sheets import add_punching
from soffit_workbooks.deck.shear_sheet import add_shear

_NEUTRAL_AXIS = "A_s·f_yd/(λ·η·f_cd·1000); less, by the strains, if the steel does not yield"
_LEAST_STEEL = (
    "the greater of max(k_As·f_ctm/f_yk, ρ_min)·1000·d and 0.4·k·f_ctm·500·h/f_yk; along the bridge, at least "
    "a fifth of the bars across it"
)
_AVERAGING = (
    "In the span, for moment: linear in ξ through min(5·h, l_m/5), l_m/2, l_m/4, min(5·h, l_m/5) and "
    "min(3·h, l_m/10), at ξ = 0, 0.15, 0.25, 0.30 and 0.45 (from C55: 0, 0.10, 0.15, 0.23 and 0.35); at least 2·h. "
    "For shear: the same, but at most 5·h.",
    "On a cantilever, for moment: 2·h + l + t_f, or min(7·d + l + t_f, 10·d) for ξ from 0.15 to 0.25. For shear: "
    "min(7·d + l + t_f, 10·d + 0.65·(b + d)). Here b and l are the least wheel sizes of the traffic, across and "
    "along the bridge, and all lengths are in m.",
)


def add_checks(c: Checks, wheels: Punching, averaging: list[AveragingLimit]) -> None:
    _bending(c)
    add_shear(c)
    _averaging(c, averaging)
    add_punching(c, wheels)
    _cracking(c)
    _detailing(c)


def _stretching(moment: Live, layer: int) -> Live:
    """The size of a signed moment, where it stretches this layer."""
    return largest(-moment if layer % 2 else moment, 0.0)


def _bending(c: Checks) -> None:
    sheet = c.book.sheet("Bending", note="Per metre, at the worst section of each layer and zone.")
    neutral_axis = column("Neutral axis", "mm", "x_u", 1, "3.1.7(3), 6.1")
    acting, resisting = column("Moment", "kNm/m", "m_Ed", 1), column("Resistance", "kNm/m", "m_Rd", 1, "6.1")
    table = sheet.table("Resistance", [*SECTION, acting, neutral_axis, resisting, UTILISATION, VERDICT])
    for s in c.worst(table, "bending"):
        c.checked.add((s.layer, s.at))
        moment = s.row.put(_stretching(c.forces.ultimate[s.layer][s.at], s.layer))
        xu = s.row.put(bending.neutral_axis(s.area, METRE, s.d, c.fck, c.fcd, c.fyd))
        topic = "Bending across the deck" if s.layer < 2 else "Bending along the bridge"
        s.row.check(topic, moment, s.row.put(bending.resistance_at(xu, METRE, s.d, c.fck, c.fcd)), s.label)
    table.formulas[acting] = {
        "m_Ed,max for bottom bars and −m_Ed,min for top bars, from the Forces sheet; at least 0": None
    }
    table.formulas[neutral_axis] = {_NEUTRAL_AXIS: None}
    ratios = column("Ratio", "", "ξ", 3), column("Limit", "", "ξ_lim", 3)
    table = sheet.table("Depth of the neutral axis", [*SECTION, neutral_axis, *ratios, UTILISATION, VERDICT])
    for s in c.worst(table, "ductility"):
        xu = s.row.put(bending.neutral_axis(s.area, METRE, s.d, c.fck, c.fcd, c.fyd))
        s.row.check("Depth of the neutral axis", s.row.put(xu / s.d), s.row.put(c.deepest), s.label)
    table.formulas[neutral_axis] = {_NEUTRAL_AXIS: None}


def _averaging(c: Checks, limits: list[AveragingLimit]) -> None:
    if not limits:
        return
    sheet = c.book.sheet(
        "Averaging",
        "Averaging along the bridge",
        "The longest length that Pacoste et al. (2012) allow, at the section where it is shortest.",
    )
    lengths = (
        column("Neutral axis", "", "ξ", 3),
        column("Used", "m", "w", 2),
        column("Allowed", "m", "w_max", 2),
    )
    table = sheet.table("", [*SECTION, Column("Force"), *lengths, UTILISATION, VERDICT])
    for limit in limits:
        row, name = c.begin(table, limit.layer, limit.at).row, f"averaging_{limit.effect}"
        label = f"{limit.effect.capitalize()}, {'cantilever' if limit.on_cantilever else 'span'}"
        *_, used, allowed = row.put_all(label, limit.ratio, c.book.input(name), limit.length)
        row.check("Averaging length", used, allowed, label)
        if c.book.inputs[name] > limit.length:
            c.book.warn(
                f"The {limit.effect} is averaged over too long a length, so its check cannot be relied on. Shorten it "
                "to what the Averaging sheet allows."
            )
    for rule in _AVERAGING:
        sheet.note(rule, symbols=True)


def _cracking(c: Checks) -> None:
    combination = c.book.inputs["crack_combination"]
    note = (
        f"In the {combination} combination, at the worst section of each layer and zone, which is taken as cracked. "
        "Moments are from the Service sheets, the bars from Reinforcement, and the widest crack from Parameters."
    )
    columns = (
        column("Moment", "kNm/m", "m", 1),
        column("Neutral axis", "mm", "x", 1),
        column("Stress", "MPa", "σ_s", 0),
        column("Steel", "", "ρ_eff", 4, "(7.10)"),
        column("Strain", "", "Δε", 5, "(7.9)"),
        in_mm("Spacing", "s_r,max", "(7.11), (7.14)"),
        column("Width", "mm", "w_k", 3, "(7.8)"),
    )
    table = c.book.sheet("Cracking", "Crack width", note).table(
        "", [*SECTION, *columns, UTILISATION, VERDICT]
    )
    for s in c.worst(table, "cracking"):
        put, bars = s.row.put, s.bars
        moment = put(_stretching(c.forces.service[s.layer][s.at], s.layer))
        x = put(
            cracking.neutral_axis(s.area, METRE, s.d, cracking.modular_ratio(c.ecm, c.book.input("creep")))
        )
        stress, rho = s.row.put_all(
            cracking.steel_stress(moment, s.area, s.d, x),
            cracking.effective_ratio(s.area, METRE, s.h, s.d, x),
        )
        strain = put(cracking.strain(stress, rho, c.fctm, c.ecm))
        apart = put(cracking.crack_spacing(bars.cover, bars.diameter, bars.spacing, rho, s.h, x, c.p))
        s.row.check("Crack width", put(cracking.width(apart, strain)), c.p.w_max, s.label)


def _detailing(c: Checks) -> None:
    sheet = c.book.sheet("Detailing", "Least and most steel, and spacing")
    least = column("Least", "mm²/m", "A_s,min", 0, "(9.1N), (7.1), 9.3.1.1(2)")
    table = sheet.table("Least steel", [*SECTION, least, UTILISATION, VERDICT])
    for s in c.worst(table, "least steel"):
        needed = rules.least_steel(s.h, s.d, c.fctm, c.book.input("fyk"), c.p)
        if s.layer >= 2:
            needed = largest(needed, detailing.SECONDARY_SHARE * c.placed[s.layer - 2, s.zone].area)
        s.row.check("Least steel", s.row.put(needed), s.area, s.label)
    table.formulas[least] = {_LEAST_STEEL: None}
    sheet.note("k = 1 − 0.35·(h − 300)/500, between 0.65 and 1     [EN 1992-1-1 7.3.2(2)]")
    limits = (
        column("Most", "mm²/m", "A_s,max", 0, "9.2.1.1(3)"),
        in_mm("Spacing", "s"),
        in_mm("Closest", "s_min", "8.2(2)"),
        in_mm("Widest", "s_max", "9.3.1.1(3)"),
    )
    for s in c.worst(sheet.table("Most steel and spacing", [*SECTION, *limits, VERDICT]), "most steel"):
        gap = detailing.minimum_gap(s.bars.diameter, c.book.input("aggregate"), c.p)
        widest = (detailing.peak_spacing if s.layer < 2 else detailing.main_spacing)(s.h, c.p)
        most, spacing, closest, widest = s.row.put_all(
            detailing.maximum_steel(METRE, s.h, c.p), s.bars.spacing, gap + s.bars.diameter, widest
        )
        s.row.condition(
            "Most steel and spacing", (s.area <= most) & (spacing >= closest) & (spacing <= widest), s.label
        )
