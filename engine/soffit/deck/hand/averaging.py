"""Widths over which linear FE results may be averaged. Pacoste, Plos and Johansson (2012). Metres.

Numbers in brackets are equations of Chalmers thesis ACEX30 (2020). `ratio` is xu/d at the ultimate limit state.
"""

from soffit.eurocode.maths import clip, maximum, minimum, where
from soffit.tracing import step
from soffit.types import Number

HIGH_STRENGTH = 55.0  # MPa: from C55/67 the ratios are lower
_RATIOS = ((0.15, 0.10), (0.25, 0.15), (0.30, 0.23), (0.45, 0.35))


def greatest_ratio(fck: Number) -> Number:
    return where(fck < HIGH_STRENGTH, *_RATIOS[-1])


def moment_averaging_width(h: Number, span: Number, ratio: Number, fck: Number, support: Number) -> Number:
    """(2.17) to (2.22), linear between the listed ratios. `support` is its size in the averaged direction."""
    ratios: list[Number] = [0.0]
    for i, pair in enumerate(_RATIOS, 1):
        ratios.append(step(f"Listed ratio {i}", f"ξ_{i}", where(fck < HIGH_STRENGTH, *pair)))
    moderate = step("Length for a very shallow neutral axis", "w_0", minimum(5 * h, span / 5), "m")
    widths = [moderate, span / 2, span / 4, moderate, minimum(3 * h, span / 10)]
    width = widths[0]
    for i in range(1, len(widths)):
        along = clip((ratio - ratios[i - 1]) / (ratios[i] - ratios[i - 1]), 0.0, 1.0)
        width = width + (widths[i] - widths[i - 1]) * step(f"Share of the way to ratio {i}", f"t_{i}", along)
    return maximum(width, 2 * h + support)


def shear_averaging_width(h: Number, span: Number, ratio: Number, fck: Number, support: Number) -> Number:
    """(2.23). The direction of the shear must also vary by no more than 45° within it."""
    return minimum(moment_averaging_width(h, span, ratio, fck, support), 5 * h)


def _cantilever_widths(d: Number, b: Number, surfacing: Number, y_cs: Number) -> tuple[Number, Number]:
    return 7 * d + b + surfacing, 10 * d + 1.3 * y_cs


def cantilever_moment_width(
    h: Number, d: Number, b: Number, surfacing: Number, y_cs: Number, ratio: Number
) -> Number:
    """(2.24) and (2.25). `y_cs` is from the load's centre to the section."""
    ductile = (ratio >= 0.15) & (ratio <= 0.25)
    return where(ductile, minimum(*_cantilever_widths(d, b, surfacing, y_cs)), 2 * h + b + surfacing)


def cantilever_shear_width(d: Number, b: Number, c: Number, surfacing: Number, position: Number) -> Number:
    """(2.26) and (2.27), at (c + d)/2 from a load of size c across the deck.

    `position` is y/y_max: 0 for a section at the root, and 1 for the outermost one.
    """
    widths = _cantilever_widths(d, b, surfacing, (c + d) / 2)
    return maximum(*widths) * (1 - position) + minimum(*widths) * position
