"""Concrete up to C90/105 and reinforcing steel. EN 1992-1-1 section 3. Stresses in MPa."""

from soffit.eurocode.maths import log, power, where
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.types import Number

ES = 200_000.0  # MPa, 3.2.7(4)
FCK_RANGE = (12.0, 90.0)  # 3.1.2(2)
FYK_RANGE = (400.0, 600.0)  # 3.2.2(3)
AGGREGATE_RANGE = (4.0, 63.0)  # mm
CREEP_RANGE = (0.0, 6.0)


@rule("Concrete design strength", "f_cd", "MPa", "(3.15)")
def fcd(fck: Number, p: Parameters) -> Number:
    """Design compressive strength. (3.15)."""
    return p.alpha_cc * fck / p.gamma_c


@rule("Steel design strength", "f_yd", "MPa", "3.2.7(2)")
def fyd(fyk: Number, p: Parameters) -> Number:
    """Design yield strength. 3.2.7(2)."""
    return fyk / p.gamma_s


def fcm(fck: Number) -> Number:
    """Mean compressive strength. Table 3.1."""
    return fck + 8


@rule("Mean tensile strength", "f_ctm", "MPa", "Table 3.1")
def fctm(fck: Number) -> Number:
    """Mean tensile strength. Table 3.1."""
    return where(fck <= 50, 0.3 * power(fck, 2 / 3), 2.12 * log(1 + fcm(fck) / 10))


def fctk(fck: Number) -> Number:
    """Characteristic tensile strength, the 5 % fractile. Table 3.1."""
    return 0.7 * fctm(fck)


@rule("Design tensile strength", "f_ctd", "MPa", "(3.16)")
def fctd(fck: Number, p: Parameters) -> Number:
    """Design tensile strength. (3.16)."""
    return p.alpha_ct * fctk(fck) / p.gamma_c


@rule("Secant modulus", "E_cm", "MPa", "Table 3.1", digits=0)
def ecm(fck: Number) -> Number:
    """Secant modulus in MPa, for quartzite aggregate. Table 3.1."""
    return 22_000 * power(fcm(fck) / 10, 0.3)


@rule("Ultimate strain", "ε_cu", "", "Table 3.1", digits=4)
def eps_cu(fck: Number) -> Number:
    """Ultimate compressive strain εcu3, which equals εcu2. Table 3.1."""
    return where(fck <= 50, 0.0035, 0.0026 + 0.035 * power((90 - fck) / 100, 4))


@rule("Depth of the stress block, over xu", "λ", "", "3.1.7(3)")
def block_depth(fck: Number) -> Number:
    """λ, the depth of the rectangular stress block over that of the neutral axis. (3.19), (3.20)."""
    return where(fck <= 50, 0.8, 0.8 - (fck - 50) / 400)


@rule("Stress in the block, over fcd", "η", "", "3.1.7(3)")
def block_strength(fck: Number) -> Number:
    """η, the stress in the rectangular block over fcd. (3.21), (3.22)."""
    return where(fck <= 50, 1.0, 1 - (fck - 50) / 200)
