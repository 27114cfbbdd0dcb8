"""What EN 1990 and EN 1992-1-1 leave to each country, with the recommended choices as defaults."""

# ruff: noqa: RUF009  (`_choice` returns a dataclass field, not a shared default)

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from soffit.errors import Problems
from soffit.tracing import given
from soffit.types import Number

Combination: TypeAlias = Literal["6.10", "6.10a/b"]
COMBINATIONS: tuple[Combination, ...] = get_args(Combination)


class Replacement(NamedTuple):
    """An expression that stands in for a rule. `source` is printed in place of the rule's clause."""

    rule: Callable[..., Any]
    expression: Callable[..., Any]
    source: str


def _choice(
    recommended: float, low: float, high: float, symbol: str, clause: str, description: str, unit: str = ""
) -> Any:
    about = dict(low=low, high=high, symbol=symbol, clause=clause, description=description, unit=unit)  # noqa: C408
    return field(default=recommended, metadata=about)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """All national choices. Override a value by keyword, and an expression with `replacing`."""

    gamma_c: Number = _choice(1.5, 1, 2, "γ_c", "2.4.2.4(1)", "Partial factor for concrete")
    gamma_s: Number = _choice(1.15, 1, 1.5, "γ_s", "2.4.2.4(1)", "Partial factor for reinforcement")
    alpha_cc: Number = _choice(1.0, 0.7, 1, "α_cc", "3.1.6(1)", "Long-term factor on compressive strength")
    alpha_ct: Number = _choice(1.0, 0.7, 1, "α_ct", "3.1.6(2)", "Long-term factor on tensile strength")

    xu_d_max: Number = _choice(0.45, 0.1, 0.65, "ξ_max", "5.6.3(2)", "Largest xu/d, up to C50/60")
    xu_d_max_high: Number = _choice(0.35, 0.1, 0.6, "ξ_max,h", "5.6.3(2)", "Largest xu/d, above C50/60")
    min_steel_factor: Number = _choice(0.26, 0, 0.5, "k_As", "9.2.1.1(1)", "Least steel, times fctm/fyk")
    min_steel_ratio: Number = _choice(0.0013, 0, 0.005, "ρ_min", "9.2.1.1(1)", "Least ratio of tension steel")
    max_steel_ratio: Number = _choice(0.04, 0.01, 0.1, "ρ_max", "9.2.1.1(3)", "Largest ratio of steel")

    shear_c: Number = _choice(0.18, 0.1, 0.25, "C_v", "6.2.2(1)", "CRd,c times γc, for shear")
    shear_v_min: Number = _choice(0.035, 0, 0.06, "k_vmin", "6.2.2(1)", "Factor in vmin (6.3N)")
    shear_k1: Number = _choice(0.15, 0, 0.3, "k_1", "6.2.2(1)", "Factor on axial stress in shear")
    nu_factor: Number = _choice(0.6, 0.3, 0.8, "k_ν", "6.2.2(6)", "Factor on (1 − fck/250) in ν")
    alpha_cw: Number = _choice(
        1.0, 0.5, 1.25, "α_cw", "6.2.3(3)", "Factor for stress in the compression chord"
    )
    cot_theta_min: Number = _choice(1.0, 1, 3, "cot θ_min", "6.2.3(2)", "Steepest shear strut")
    cot_theta_max: Number = _choice(2.5, 1, 3, "cot θ_max", "6.2.3(2)", "Flattest shear strut")
    min_link_factor: Number = _choice(0.08, 0, 0.2, "k_w", "9.2.2(5)", "Least links, times √fck/fyk")
    link_spacing_factor: Number = _choice(
        0.75, 0.2, 1, "k_sl", "9.2.2(6)", "Widest spacing of links, times d"
    )
    leg_spacing_factor: Number = _choice(
        0.75, 0.2, 1.5, "k_st", "9.2.2(8)", "Widest spacing of link legs, times d"
    )
    leg_spacing_max: Number = _choice(600, 100, 1000, "s_t,max", "9.2.2(8)", "Cap on spacing of legs", "mm")

    punching_c: Number = _choice(0.18, 0.1, 0.25, "C_p", "6.4.4(1)", "CRd,c times γc, for punching")
    punching_k1: Number = _choice(0.1, 0, 0.3, "k_1", "6.4.4(1)", "Factor on axial stress in punching")
    punching_max_factor: Number = _choice(0.4, 0.2, 0.6, "k_face", "6.4.5(3)", "vRd,max, times ν·fcd")
    punching_k_max: Number = _choice(1.5, 1, 5, "k_max", "6.4.5(1)", "Most that links give, times vRd,c")
    punching_k_out: Number = _choice(1.5, 0.5, 2, "k_out", "6.4.5(4)", "Last links to uout, times d")
    beta_interior: Number = _choice(1.15, 1, 2, "β_int", "6.4.3(6)", "Eccentricity factor, interior column")
    beta_edge: Number = _choice(1.4, 1, 2.5, "β_edge", "6.4.3(6)", "Eccentricity factor, edge column")
    beta_corner: Number = _choice(1.5, 1, 3, "β_cor", "6.4.3(6)", "Eccentricity factor, corner column")

    nu_prime_factor: Number = _choice(1.0, 0.5, 1.25, "k_stm", "6.5.2(2)", "Factor on (1 − fck/250) in ν′")
    k_ccc: Number = _choice(1.0, 0.5, 1.5, "k_1", "6.5.4(4)a", "Factor on a node with no tie")
    k_cct: Number = _choice(0.85, 0.4, 1.2, "k_2", "6.5.4(4)b", "Factor on a node with ties one way")
    k_ctt: Number = _choice(0.75, 0.4, 1.2, "k_3", "6.5.4(4)c", "Factor on a node with ties several ways")
    deep_mesh_ratio: Number = _choice(0.001, 0, 0.005, "ρ_db", "9.7(1)", "Deep beam mesh, ratio per face")
    deep_mesh_min: Number = _choice(150, 0, 1000, "A_s,db", "9.7(1)", "Deep beam mesh, per face", "mm²/m")

    w_max: Number = _choice(0.3, 0.05, 0.6, "w_max", "7.3.1(5)", "Widest crack", "mm")
    crack_k3: Number = _choice(3.4, 0, 12, "k_3", "7.3.4(3)", "Factor on cover in crack spacing")
    crack_k4: Number = _choice(0.425, 0.1, 1, "k_4", "7.3.4(3)", "Factor on bar size in crack spacing")

    gap_k1: Number = _choice(1.0, 1, 3, "k_1", "8.2(2)", "Least gap between bars, times diameter")
    gap_k2: Number = _choice(5, 0, 20, "k_2", "8.2(2)", "Least gap between bars, over aggregate size", "mm")
    mandrel_small: Number = _choice(4, 2, 20, "k_m,1", "8.3(2)", "Least mandrel up to Ø16, times Ø")
    mandrel_large: Number = _choice(7, 2, 20, "k_m,2", "8.3(2)", "Least mandrel above Ø16, times Ø")

    main_spacing_factor: Number = _choice(
        3, 1, 5, "k_s,1", "9.3.1.1(3)", "Widest spacing of main slab bars, times h"
    )
    main_spacing_max: Number = _choice(
        400, 100, 600, "s_max,1", "9.3.1.1(3)", "Cap on spacing of main slab bars", "mm"
    )
    secondary_spacing_factor: Number = _choice(
        3.5, 1, 5, "k_s,2", "9.3.1.1(3)", "Widest spacing of secondary slab bars, times h"
    )
    secondary_spacing_max: Number = _choice(
        450, 100, 600, "s_max,2", "9.3.1.1(3)", "Cap on spacing of secondary slab bars", "mm"
    )
    peak_spacing_factor: Number = _choice(
        2, 1, 5, "k_s,p", "9.3.1.1(3)", "Widest spacing of main bars at peak moments, times h"
    )
    peak_spacing_max: Number = _choice(
        250, 100, 600, "s_max,p", "9.3.1.1(3)", "Cap on spacing of main bars at peak moments", "mm"
    )

    xi_permanent: Number = _choice(
        0.85, 0.7, 1, "ξ_G", "EN 1990 table A1.2(B)", "Reduction of adverse permanent loads in (6.10b)"
    )
    combination: Combination = "6.10"
    expressions: tuple[Replacement, ...] = ()

    def replacing(
        self, rule: Callable[..., Any], expression: Callable[..., Any], source: str
    ) -> "Parameters":
        """A copy in which `expression` stands in for a rule, wherever an analysis or another rule uses it.

        The expression takes the rule's arguments. `inspect.unwrap(rule)` is the recommended expression.
        """
        if not getattr(rule, "is_national", False):
            raise ValueError(f"{rule.__name__} takes no national choices, so it cannot be replaced")
        names = list(inspect.signature(rule).parameters)
        if list(inspect.signature(expression).parameters) != names:
            raise ValueError(f"an expression for {rule.__name__} must take the arguments {', '.join(names)}")
        others = (each for each in self.expressions if each.rule is not rule)
        return replace(self, expressions=(*others, Replacement(rule, expression, source)))

    def traced(self) -> "Parameters":
        """The same choices, with each value as an input that formulas refer to."""
        inputs = {name: given(name, getattr(self, name), about.symbol) for name, about in DEFINITIONS.items()}
        return replace(self, **inputs)

    def check(self) -> None:
        """Refuse implausible values. Construction does not do this, because the values may be traced."""
        with Problems() as problems:
            problems.require(self.combination in COMBINATIONS, "combination", "expected 6.10 or 6.10a/b")
            for name, about in DEFINITIONS.items():
                problems.within(name, getattr(self, name), about.low, about.high, about.unit)
            message = "expected no more than cot_theta_max ({}), found {}"
            flattest, steepest = self.cot_theta_max, self.cot_theta_min
            problems.require(steepest <= flattest, "cot_theta_min", message, flattest, steepest)

    def overrides(self) -> dict[str, float]:
        """The values that differ from the recommended ones."""
        values = {name: getattr(self, name) for name in DEFINITIONS}
        return {name: value for name, value in values.items() if value != DEFINITIONS[name].recommended}


@dataclass(frozen=True)
class Definition:
    """What a form or a report says about one parameter. `low` and `high` bound what is plausible."""

    name: str
    recommended: float
    low: float
    high: float
    symbol: str
    clause: str
    description: str
    unit: str


RECOMMENDED = Parameters()
DEFINITIONS = MappingProxyType(
    {
        entry.name: Definition(entry.name, float(getattr(RECOMMENDED, entry.name)), **entry.metadata)
        for entry in fields(Parameters)
        if entry.metadata
    }
)

# The parameters that each subject's rules read, so that a form asks only for those in use.
ACTIONS = ("xi_permanent",)
MATERIALS = ("gamma_c", "gamma_s", "alpha_cc")
BENDING = (*MATERIALS, "xu_d_max", "xu_d_max_high", "min_steel_factor", "min_steel_ratio", "max_steel_ratio")
SHEAR = (*MATERIALS, "shear_c", "shear_v_min", "shear_k1", "nu_factor")
LINKS = (
    *SHEAR,
    *("alpha_cw", "cot_theta_min", "cot_theta_max", "min_link_factor"),
    *("link_spacing_factor", "leg_spacing_factor", "leg_spacing_max"),
)
PUNCHING = (*MATERIALS, "shear_v_min", "nu_factor", "punching_c", "punching_k1", "punching_max_factor")
COLUMN_PUNCHING = (*PUNCHING, "punching_k_max", "punching_k_out", "beta_interior", "beta_edge", "beta_corner")
STRUT_AND_TIE = (*MATERIALS, "nu_prime_factor", "k_ccc", "k_cct", "k_ctt", "deep_mesh_ratio", "deep_mesh_min")
CRACKING = ("w_max", "crack_k3", "crack_k4")
ANCHORAGE = ("gamma_c", "gamma_s", "alpha_ct")
BAR_GAPS = ("gap_k1", "gap_k2")
BENDS = ("mandrel_small", "mandrel_large")
SLAB_SPACING = tuple(
    f"{bars}_spacing_{limit}" for bars in ("main", "secondary", "peak") for limit in ("factor", "max")
)
