"""The totals of the loads, and the check that the reactions of the analysis equal them."""

from dataclasses import dataclass
from typing import NamedTuple

from soffit.checks import Check, CheckKind
from soffit.slab.analysis import Analysis
from soffit.slab.loading import AreaLoad, LineLoad, Load, Loading, PointLoad, extent
from soffit.slab.model import Slab
from soffit.tracing import Live, given, solved, step, value_of

EQUILIBRIUM = CheckKind("equilibrium", "Equilibrium of the analysis")

BALANCE = 1e-3  # of the loads' magnitudes
UNITS = {
    AreaLoad: ("kN/m²", "m²"),
    LineLoad: ("kN/m", "m"),
    PointLoad: ("kN", ""),
}  # of the value and the extent
_MOST_TERMS = 60  # in a live sum; a longer one is kept as its value


class LoadTotal(NamedTuple):
    """`row` is the load's index in the loading. The slab's own weight has none."""

    load: Load
    row: int | None
    value: Live
    extent: Live
    total: Live


class Balance(NamedTuple):
    """One combination with all bays loaded: the factor on each case, and the load and the reactions in kN."""

    factors: dict[str, Live]
    load: Live
    reactions: Live
    check: Check


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """`cases` holds the characteristic total of each load case in kN. `balances` follow the combinations."""

    loads: tuple[LoadTotal, ...]
    cases: dict[str, Live]
    balances: tuple[Balance, ...]
    empty_cases: tuple[str, ...]


def check_equilibrium(slab: Slab, loading: Loading, analysis: Analysis) -> Equilibrium:
    loads = loading.with_self_weight(slab.thickness)
    rows = [None] * (len(loads) - len(loading.loads)) + list(range(len(loading.loads)))
    totals = tuple(_load_total(slab, loading, load, row) for load, row in zip(loads, rows, strict=True))
    terms = {
        case.name: [each.total for each in totals if each.load.case == case.name] for case in loading.cases
    }
    cases = {name: _case_total(number, name, own) for number, (name, own) in enumerate(terms.items(), 1)}
    magnitudes = {name: sum(abs(value_of(term)) for term in own) for name, own in terms.items()}
    balances = []
    for combination, supported in zip(
        loading.combinations, analysis.supported[analysis.fully_loaded], strict=True
    ):
        factors = {
            name: solved(
                f"Factor on {name}", f"γ_{number}", combination.factors.get(name, 0.0), origin="as combined"
            )
            for number, name in enumerate(cases, 1)
        }
        load = step(
            "Factored load", "F", sum(factors[name] * cases[name] for name in combination.factors), "kN"
        )
        reactions = solved("Sum of the reactions", "R", float(supported), "kN")
        scale = sum(abs(factor) * magnitudes[name] for name, factor in combination.factors.items())
        check = EQUILIBRIUM.condition(
            abs(load - reactions) <= round(BALANCE * scale, 3) + 1e-3,
            combination.name,
            description=combination.name,
            advice="The mesh loses some of the load. Use a smaller element size",
        )
        balances.append(Balance(factors, load, reactions, check))
    return Equilibrium(totals, cases, tuple(balances), tuple(name for name in cases if not magnitudes[name]))


def _load_total(slab: Slab, loading: Loading, load: Load, row: int | None) -> LoadTotal:
    unit, extent_unit = UNITS[type(load)]
    if row is None:
        weight = given("unit_weight", loading.unit_weight, "γ") * given("thickness", slab.thickness, "h")
        value = step("Self-weight", "g", weight, unit)
    else:
        value = given("loads", load.value, "q", row=row, column="value")
    size = solved("Extent of the load", "A", extent(load, slab), extent_unit, origin="measured on the plan")
    return LoadTotal(load, row, value, size, step("Total of the load", "P", value * size, "kN"))


def _case_total(number: int, name: str, terms: list[Live]) -> Live:
    if 0 < len(terms) <= _MOST_TERMS:
        return step(f"Total of {name}", f"F_{number}", sum(terms), "kN")
    return solved(f"Total of {name}", f"F_{number}", float(sum(map(value_of, terms))), "kN")
