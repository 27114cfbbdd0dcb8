"""Rail traffic on a continuous beam of constant section, from the three-moment equation. kN and m."""

from dataclasses import dataclass

import numpy as np

from soffit.errors import Problems
from soffit.governing import first_largest
from soffit.trough.extremes import MAX, Extremes, extremes, worse
from soffit.trough.lines import tidy
from soffit.trough.loads import Traffic
from soffit.trough.model import check_spans
from soffit.types import Array, Indices

MAX_SECTIONS = 2_000
_KNOTS = 80  # in each span; straight lines between them follow the cubic influence lines within 0.03 %
_ZOOMS, _TRIALS = 3, 21


@dataclass(frozen=True, eq=False)
class BeamEnvelope:
    """The effects are M and then V. An interior support has two sections, one on each side."""

    x: Array
    extremes: Extremes


def beam_lines(spans: Array, span: Indices, distance: Array) -> tuple[Array, Array]:
    """The knots and the influence lines of M and V, for a section at a `distance` into each `span`."""
    starts = np.cumsum(np.r_[0, spans])
    grid = np.r_[(starts[:-1, None] + np.outer(spans, np.arange(_KNOTS) / _KNOTS)).ravel(), starts[-1]]
    section = (starts[span] + distance)[:, None]
    x = np.sort(np.hstack([np.tile(grid, (len(span), 1)), section, section]), axis=1)
    beyond = np.arange(x.shape[1]) > np.argmax(x == section, axis=1)[:, None]

    loaded = np.clip(np.searchsorted(starts, x) - 1, 0, len(spans) - 1)
    L, a = spans[loaded], x - starts[loaded]
    turns = a * (L - a) / L * np.array([2 * L - a, L + a])  # 6 EI times the end rotations of a simple span
    beside = np.diag(spans, 1) + np.diag(spans, -1)
    flexibility = np.zeros((len(starts), len(starts)))
    flexibility[1:-1, 1:-1] = np.linalg.inv((np.diag(2 * beside.sum(axis=1)) + beside)[1:-1, 1:-1])
    left, right = (
        -flexibility[support, loaded] * turns[0] - flexibility[support, loaded + 1] * turns[1]
        for support in (span[:, None], span[:, None] + 1)
    )

    length, into = spans[span, None], distance[:, None]
    a = np.clip(x - starts[span, None], 0, length)
    shear = beyond - a / length + (right - left) / length
    return x, tidy(np.array([left + shear * into + np.where(beyond, 0, a), shear]))


def beam_envelope(spans: tuple[float, ...], traffic: Traffic, divisions: int = 20) -> BeamEnvelope:
    """The envelope at equal `divisions` of each span, and at the section of its greatest sagging moment."""
    with Problems() as problems:
        check_spans(spans, problems)
        problems.within("divisions", divisions, 1, MAX_SECTIONS // max(len(spans), 1))
    lengths, each = np.array(spans, dtype=float), np.arange(len(spans))
    phi = float(traffic.phi(traffic.girder_length(spans)))

    def envelope(span: Indices, share: Array, effects: int) -> Extremes:
        x, lines = beam_lines(lengths, span, share * lengths[span])
        return worse(
            extremes(x, lines[:effects], train, name).scaled(phi * traffic.classification(name))
            for name, train in traffic.trains().items()
        )

    peak, reach = np.full(len(spans), 0.5), 0.5
    for _ in range(_ZOOMS):
        trials = np.clip(peak[:, None] + np.linspace(-reach, reach, _TRIALS), 0, 1)
        sagging = envelope(each.repeat(_TRIALS), trials.ravel(), 1).values[MAX].reshape(trials.shape)
        peak, reach = trials[each, first_largest(sagging, axis=1)], reach / 8
    shares = [np.unique(np.r_[np.linspace(0, 1, divisions + 1), at].round(12)) for at in peak]
    span, share = each.repeat([len(part) for part in shares]), np.concatenate(shares)
    return BeamEnvelope(np.cumsum(np.r_[0, lengths])[span] + share * lengths[span], envelope(span, share, 2))
