"""Whether the ULS combinations account for every case of an export."""

import numpy as np

from soffit.slab.wood_armer import wood_armer
from soffit.types import Array, Mask

_NEGLIGIBLE = 0.02  # of the greatest moment
_ROUNDING = 0.01  # of a case's moments


def cases_left_out(moments: Array, factors: Array, unfactored: Mask) -> Mask:
    """The cases that are in no ULS combination, and could add to the steel.

    `moments` is indexed by case and point, and `factors` by ULS combination and case. `unfactored` marks the cases that
    are known to be single loads or serviceability combinations. A case does no harm if the combinations cover its
    moments, and it is no new load: either they are the export's own, or it is a sum of the cases that they use.
    """
    used = np.asarray(factors.any(axis=0))
    left_out = ~used
    if not left_out.any():
        return left_out
    envelope = np.zeros((moments.shape[1], 4))
    for row in factors:
        np.maximum(envelope, _design(np.tensordot(row, moments, axes=1)), out=envelope)
    ready_made = (
        np.isin(factors, (0, 1)).all() and (factors.sum(axis=1) == 1).all() and not unfactored[used].all()
    )
    flat = moments.reshape(len(moments), -1)
    others = flat[~used].T
    rest = others if ready_made else others - flat[used].T @ np.linalg.lstsq(flat[used].T, others)[0]
    for case, remainder in zip(np.flatnonzero(~used), rest.T, strict=True):
        is_new = not ready_made and np.linalg.norm(remainder) > _ROUNDING * np.linalg.norm(flat[case])
        # Near a point of contraflexure one load alone may exceed every combination that holds it.
        exceeds = (
            not unfactored[case] and (_design(moments[case]) - envelope).max() > _NEGLIGIBLE * envelope.max()
        )
        left_out[case] = is_new or exceeds
    return left_out


def heaviest_case(moments: Array) -> int:
    return int(np.argmax((moments**2).sum(axis=(1, 2))))


def _design(moments: Array) -> Array:
    return np.column_stack(wood_armer(*moments.T))
