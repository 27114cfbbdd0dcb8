"""Strut-and-tie models: forces, checks, strain energy and capacities."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, TypeAlias

from soffit.errors import InputError, Problem
from soffit.eurocode import materials, struts
from soffit.governing import governing
from soffit.names import find_name
from soffit.stm import rules
from soffit.stm.model import Bond, Section
from soffit.stm.truss import solve, strain_energy
from soffit.stm.validation import WIDTH_RANGE, listed
from soffit.types import Array, Number
from soffit_addin.catalogue import Tabular, WorksheetFunction, worksheet_function
from soffit_addin.functions.section_arguments import Fck, Fyk, National, closed_form, parameters
from soffit_workbooks.inputs.fields import Choice, Flag, Identifier, Quantity
from soffit_workbooks.inputs.values import Row
from soffit_workbooks.national import FCK, FYK
from soffit_workbooks.stm import fields, tables

CATEGORY = "Strut-and-tie"

Nodes: TypeAlias = Annotated[Sequence[Row], tables.NODES]
Members: TypeAlias = Annotated[Sequence[Row], tables.MEMBERS]
Supports: TypeAlias = Annotated[Sequence[Row], tables.SUPPORTS]
Loads: TypeAlias = Annotated[Sequence[Row], tables.LOADS]
LineLoads: TypeAlias = Annotated[Sequence[Row] | None, tables.LINE_LOADS]
Width: TypeAlias = Annotated[
    Array, Quantity("width", "Width in the plane of the model", *WIDTH_RANGE, unit="mm")
]
Thickness: TypeAlias = Annotated[Array, fields.THICKNESS]

# The two-pile cap of Goodchild, Morrison and Vollum, as Berget and Grahl-Nielsen report it.
_CAP = (
    [["A", -900, 0], ["B", 900, 0], ["C", 0, 1300]],
    [["AB", "A", "B"], ["AC", "A", "C"], ["BC", "B", "C"]],
    [["A", "xy", 314], ["B", "y", 314]],
    [["C", 0, -2500, 500]],
)


def _in_category(function: WorksheetFunction) -> WorksheetFunction:
    return replace(function, category=CATEGORY)


@worksheet_function(CATEGORY, example=_CAP, known=-1520, known_at=(2, 1))
def stm_forces(
    nodes: Nodes,
    members: Members,
    supports: Supports,
    loads: Loads,
    case: Annotated[str | None, Identifier("case", "Load case")] = None,
    line_loads: LineLoads = None,
) -> Tabular:
    """Member forces of a strut-and-tie model in kN, tension positive; x runs right and y up.

    Give a blank cell as the supports where the loads balance by themselves. With several load cases and none
    chosen, `force` is the largest in size, and the envelope and each case follow.
    """
    truss = solve(tables.model_of(nodes, members, supports, loads, line_loads or ()))
    chosen = None if case is None else find_name(case, truss.cases)
    if case is not None and chosen is None:
        raise InputError(Problem("case", f"expected one of {listed(truss.cases)}, found {case}"))
    names = [member.id for member in truss.model.members]
    if case is not None or len(truss.cases) == 1:
        forces = truss.forces[0 if chosen is None else truss.cases.index(chosen)]
        return Tabular(("member", "force"), zip(names, forces.tolist(), strict=True))
    rows = (
        (name, governing(forces, abs), max(forces), min(forces), *forces)
        for name, forces in zip(names, truss.forces.T.tolist(), strict=True)
    )
    return Tabular(("member", "force", "max", "min", *(f"case {name}" for name in truss.cases)), rows)


@worksheet_function(CATEGORY, example=_CAP, known=1250, known_at=(1, 2))
def stm_reactions(
    nodes: Nodes, members: Members, supports: Supports, loads: Loads, line_loads: LineLoads = None
) -> Tabular:
    """Support reactions of a strut-and-tie model in kN, for each load case."""
    truss = solve(tables.model_of(nodes, members, supports, loads, line_loads or ()))
    rows = (
        (support.node, *reaction, case)
        for case, reactions in zip(truss.cases, truss.reactions.round(9).tolist(), strict=True)
        for support, reaction in zip(truss.model.supports, reactions, strict=True)
    )
    return Tabular(("node", "Rx", "Ry", "case"), rows)


@worksheet_function(CATEGORY, example=_CAP, known=3386)
def stm_energy(
    nodes: Nodes,
    members: Members,
    supports: Supports,
    loads: Loads,
    fyk: Annotated[float, FYK] = 500.0,
    line_loads: LineLoads = None,
    national: National = None,
) -> float:
    """Strain energy of the ties at yield in J, each under its largest force. The better model has less."""
    truss = solve(tables.model_of(nodes, members, supports, loads, line_loads or ()))
    return strain_energy(truss, float(materials.fyd(fyk, parameters(national))))


@worksheet_function(CATEGORY, example=(*_CAP, 900, 30, 50), known=1250e3 / (314 * 900), known_at=(2, 3))
def stm_checks(
    nodes: Nodes,
    members: Members,
    supports: Supports,
    loads: Loads,
    thickness: Annotated[float, fields.THICKNESS],
    fck: Annotated[float, FCK],
    tie_offset: Annotated[float, fields.TIE_OFFSET],
    outline: Annotated[Sequence[Row] | None, tables.OUTLINE] = None,
    openings: Annotated[Sequence[Row] | None, tables.OPENINGS] = None,
    cover: Annotated[float, fields.COVER] = 30.0,
    fyk: Annotated[float, FYK] = 500.0,
    bond: Annotated[Bond, replace(tables.BOND, label="Bond condition")] = "poor",
    line_loads: LineLoads = None,
    national: National = None,
) -> Tabular:
    """Every check of a strut-and-tie model to EN 1992-1-1 6.5, each in its worst load case.

    Warnings come last. Without an outline, fit, cover and anchorage show as not checked.
    """
    from soffit.stm.check import check

    model = tables.model_of(nodes, members, supports, loads, line_loads or (), outline or (), openings or ())
    result = check(
        model, Section(thickness, fck, tie_offset, fyk, cover, bond=bond, parameters=parameters(national))
    )
    rows: list[tuple[object, ...]] = [
        (
            *(each.item, each.subject, each.case, each.value if each.unit else None),
            *((None, each.unit, None) if each.unchecked else (each.limit, each.unit, each.utilisation)),
            f"not checked: {each.unchecked}" if each.unchecked else "FAILS" if each.fails else "OK",
            each.clause,
        )
        for each in result.checks
    ]
    rows += [("model", warning, *[None] * 5, "warning", None) for warning in result.warnings]
    return Tabular(
        ("item", "check", "case", "value", "limit", "unit", "utilisation", "verdict", "clause"), rows
    )


@_in_category
@closed_form(("CCT", 300, 250, 30), 0.85 * 0.88 * 20 * 75)
def stm_node_capacity(
    node_class: Annotated[str, Choice("node_class", "Class of node", tuple(rules.NODE_FACTORS))],
    width: Width,
    thickness: Thickness,
    fck: Fck,
    national: National = None,
) -> Number:
    """Design capacity of one face of a node in kN. EN 1992-1-1 (6.60) to (6.62)."""
    p = parameters(national)
    strength = rules.strength_of_node(node_class, fck, materials.fcd(fck, p), p)
    return rules.capacity(strength, width, thickness)


@_in_category
@closed_form((300, 250, 30), 0.6 * 0.88 * 20 * 75)
def stm_strut_capacity(
    width: Width,
    thickness: Thickness,
    fck: Fck,
    transverse_tension: Annotated[bool, Flag("transverse_tension", "Transverse tension")] = True,
    national: National = None,
) -> Number:
    """Design capacity of a strut in kN. EN 1992-1-1 (6.56), or (6.55) without transverse tension."""
    p = parameters(national)
    return rules.capacity(
        rules.strut_strength(transverse_tension, fck, materials.fcd(fck, p), p), width, thickness
    )


@_in_category
@closed_form((1990,), 865)
def stm_tie_capacity(
    area: Annotated[Array, Quantity("area", "Area of steel", 10, 1e6, unit="mm²")],
    fyk: Fyk = 500.0,
    national: National = None,
) -> Number:
    """Design capacity of a tie in kN. EN 1992-1-1 6.5.3(1)."""
    return rules.tie_capacity(area, materials.fyd(fyk, parameters(national)))


@_in_category
@closed_form((506,), 1164)
def stm_tie_steel(
    force: Annotated[Array, Quantity("force", "Design tension", 0, 1e6, unit="kN")],
    fyk: Fyk = 500.0,
    national: National = None,
) -> Number:
    """Area of steel that a tie needs in mm². EN 1992-1-1 6.5.3(1)."""
    return struts.tie_steel(force, materials.fyd(fyk, parameters(national)))


@_in_category
@closed_form((376, 360, 58), 955e3 / (7.50 * 250))
def stm_strut_width(
    bearing: Annotated[Array, Quantity("bearing", "Length of the bearing", *WIDTH_RANGE, unit="mm")],
    depth: Annotated[Array, Quantity("depth", "Depth of the node", 0, WIDTH_RANGE[1], unit="mm")],
    angle: Annotated[Array, Quantity("angle", "Angle of the strut to the bearing, in degrees", 5, 90)],
) -> Number:
    """Width of a strut at a bearing in mm: a·sin θ + u·cos θ. EN 1992-1-1 figure 6.27."""
    return rules.face_width(bearing, depth, angle)
