"""Moments from another program, and the checks on whether a slab can be designed from them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from soffit.checks import Check, CheckKind
from soffit.errors import Problems
from soffit.slab.field import LIMIT_STATES, MomentField
from soffit.slab.importing.coverage import bare_places, supports_missed
from soffit.slab.importing.signs import SignCheck, carried_load
from soffit.slab.model import Slab
from soffit.wording import listed

_SIGNS = "Signs and axes of the export"
SIGN, AXES, TWIST = (CheckKind(f"export-{name}", _SIGNS) for name in ("sign", "axes", "twist"))
ENVELOPES = CheckKind("export-envelopes", "Envelopes")
TENSION = CheckKind("export-tension", "Membrane tension")
SUPPORTS = CheckKind("export-supports", "Moments at supports")
LOAD = CheckKind("export-load", "Size of the load")
CASES = CheckKind("export-cases", "Cases of the export")
GAPS = CheckKind("export-gaps", "Gaps in the results")
OPEN_MATTERS = (ENVELOPES, CASES, GAPS, TENSION, SUPPORTS, LOAD)

_LEAST_ULS_WEIGHT = 1.1 * 25.0  # kN/m³; any ULS combination of a floor carries more than this times its depth


@dataclass(frozen=True, eq=False)
class ImportedMoments:
    """A field in Soffit's signs and axes, with what is known about the export that it came from.

    signs: the outcome of `check_signs`. Without it, the sign of the moments counts as not checked.
    upward: the spread load acts upward, as under a raft.
    has_unread_envelopes: the export has envelopes that may hold more than the cases of the field.
    tension: the greatest membrane tension at ULS in kN/m. Up to `neglected_tension` is accepted. It is NaN
        if the export has membrane forces in no known unit.
    left_out: cases of the export that are in no ULS combination and could add to the steel; see `cases_left_out`.
    unread: cases, or tables that may be cases, whose moments could not be read.
    outweighing: a single load or a serviceability combination that is heavier than every ULS combination.
    warnings: remarks on the reading of the export.
    """

    field: MomentField
    signs: SignCheck | None = None
    upward: bool = False
    has_unread_envelopes: bool = False
    tension: float = 0.0
    neglected_tension: float = 0.0
    warnings: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    outweighing: str = ""

    @property
    def twist_matters(self) -> bool:
        """Wood-Armer takes |mxy|, so the sign of mxy matters only once the axes are turned."""
        return self.signs is not None and self.signs.convention.angle % 90 != 0

    def check(self, slab: Slab) -> None:
        """Refuse a field that no design can use."""
        field = self.field
        with Problems() as problems:
            problems.require(field.cases_at("ULS").size > 0, "import_cases", "there is no ULS case")
            known = all(case.limit_state in LIMIT_STATES for case in field.cases)
            problems.require(known, "import_cases", "expected each case to be ULS or quasi-permanent")
            whole = field.moments.shape == (len(field.cases), len(field.points), 3)
            message = "expected a number for mx, my and mxy, in each case and at each point"
            problems.require(whole and np.isfinite(field.moments).all(), "import_results", message)
            shape = len(field.cases), len(slab.columns), 3
            message = "expected a force and two moments, in each case and for each column"
            problems.require(
                field.reactions is None or field.reactions.shape == shape, "import_reactions", message
            )


def check_import(imported: ImportedMoments, slab: Slab) -> tuple[Check, ...]:
    return (*_check_signs(imported), *_check_cases(imported), *_open_matters(imported, slab))


def _check_signs(imported: ImportedMoments) -> Iterator[Check]:
    signs, words = imported.signs, "Top and bottom"
    if signs is None:
        yield SIGN.not_checked("the sign of the moments was not tested", description=words)
        return
    if signs.sign == "not checked":
        why = "the data does not confirm the declared sign. Export a case with self-weight"
        yield SIGN.not_checked(why, description=words)
    else:
        holds = signs.sign == "agrees" and not signs.reversed_surfaces
        advice = "Turn all local z axes the same way" if signs.sign == "agrees" else "Declare the other sign"
        yield SIGN.condition(holds, description=words, advice=advice)
    if signs.axes.verdict == "not checked":
        yield AXES.not_checked(signs.axes.evidence, description="Axes and units")
    else:
        advice = "Check the units, and the direction of the local axes in the FE model"
        yield AXES.condition(signs.axes.verdict == "agrees", description="Axes and units", advice=advice)
    if imported.twist_matters and signs.twist.verdict == "not checked":
        why = "the axes are turned, and the data does not confirm the sign of mxy"
        yield TWIST.not_checked(why, description="Sign of mxy")
    elif imported.twist_matters:
        advice = "Declare the other sign of mxy"
        yield TWIST.condition(signs.twist.verdict == "agrees", description="Sign of mxy", advice=advice)


def _check_cases(imported: ImportedMoments) -> Iterator[Check]:
    if imported.left_out:
        why = f"no ULS combination has or covers {listed(imported.left_out)}. Add each to a combination"
        yield CASES.not_checked(why, "left out")
    if imported.unread:
        why = f"mx, my and mxy could not be read for {listed(imported.unread)}, which may govern"
        yield CASES.not_checked(f"{why}. Export them again, or list the combinations to design for", "unread")
    if imported.outweighing:
        yield CASES.not_checked(
            f"{imported.outweighing} seems to have no ULS factors, yet it is the heaviest case, so the others can "
            "hardly be ULS combinations. List the combinations with their factors",
            "unfactored",
        )


def _open_matters(imported: ImportedMoments, slab: Slab) -> Iterator[Check]:
    field = imported.field
    if imported.has_unread_envelopes:
        yield ENVELOPES.not_checked(
            "the export has envelopes, which are not read and may hold more than the cases that are. "
            "Export the combinations alone, or list those to design for"
        )
    if (bare := bare_places(field.points, slab))[0]:
        x, y = bare[1][len(bare[1]) // 2]
        yield GAPS.not_checked(
            f"{bare[0]:.1%} of the slab has no results, as at x = {x:.2f}, y = {y:.2f} m. If that is a hole, add it "
            "to the slab. If not, export the whole slab"
        )
    if np.isnan(imported.tension):
        yield TENSION.not_checked(
            "the export has membrane forces in no known unit. Add the unit to the header"
        )
    elif imported.tension > imported.neglected_tension:
        yield TENSION.not_checked(
            f"the export has up to {imported.tension:,.0f} kN/m, and the steel is for bending alone. "
            "If you allow for it yourself, raise the tension to neglect on the Import sheet"
        )
    if missed := supports_missed(field.points, slab):
        yield SUPPORTS.not_checked(
            f"the export has no result at {listed(missed)}, so the hogging moment there is too low. "
            "Export at the FE nodes, or on a finer grid"
        )
    load = carried_load(field.points, field.moments[field.cases_at("ULS")], slab)
    if not imported.upward and np.isnan(load):
        yield LOAD.not_checked(
            "too few points lie clear of the supports to tell the load. Export a finer mesh"
        )
    elif not imported.upward and load < _LEAST_ULS_WEIGHT * slab.thickness:
        yield LOAD.not_checked(
            f"no ULS combination carries much more than {load:.3g} kN/m², which is less than the factored weight "
            "of a solid slab. Check the factors and the units, and that self-weight is included"
        )
