"""Design rules of EN 1992-1-1:2004 with A1:2014, a module per subject, and the combinations of EN 1990.

Lengths are in mm, stresses in MPa, forces in kN and moments in kNm. A rule takes numbers or arrays and does
not validate them. One that depends on a national choice takes `p`, the `Parameters`, and has no default for
it, so that an override cannot be forgotten.
"""

from soffit.eurocode.parameters import RECOMMENDED, Parameters

__all__ = ["RECOMMENDED", "Parameters"]
