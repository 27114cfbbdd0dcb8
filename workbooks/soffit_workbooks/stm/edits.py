"""A model is described twice, by the dimensions and by the tables. This module follows the one that was edited."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from soffit.errors import InputError, Problem, Problems
from soffit.stm.model import Model
from soffit_workbooks.inputs.values import Inputs, Row
from soffit_workbooks.stm.drawn import OFFSET, Drawn, as_text, record_of, stamp_of, stamps_of
from soffit_workbooks.stm.form import AUTOMATIC, CREATE_SHEET, DIMENSIONS, STUDY, section_of, with_model
from soffit_workbooks.stm.shapes import (
    NEVER_IGNORED,
    TEMPLATE_ORIGIN,
    dimensions_of,
    origin_of,
    template_of,
    unused_by_shape,
)
from soffit_workbooks.stm.tables import TABLES
from soffit_workbooks.unused import Unused, names_in

STUDY_ORIGIN, AUTOMATIC_ORIGIN = "Study: ", "Automatic model"
# To drop a row of one of these tables would leave out a load or a weakness.
_NEVER_DROPPED = ("loads", "line_loads", "openings")
_TRUSS = ("nodes", "members")
_EDITED = "edited"  # in place of a stamp
_NAME_COLUMNS = ("id", "node", "nodes")


def with_drawn_model(inputs: Inputs, model: Model, origin: str, *settings: str) -> Inputs:
    """The inputs with a model that Soffit drew, and a record of the dimensions and `settings` behind it."""
    written = with_model(inputs, model, origin)
    return Drawn(_values(inputs, settings), stamps_of(written)).written_to(written)


def from_template(inputs: Inputs) -> Inputs:
    model = template_of(inputs).design(section_of(inputs)).model
    return with_drawn_model(inputs, model, origin_of(inputs))


def with_automatic_model(inputs: Inputs, model: Model, origin: str) -> Inputs:
    """The search replaces only the truss. The user's other tables stay marked as theirs."""
    own = [name for name in _own_tables(inputs) if name not in _TRUSS]
    written = with_model(inputs, model, origin)
    stamps = [_EDITED if table.name in own else stamp_of(written[table.name]) for table in TABLES]
    written = Drawn(_values(inputs, names_in(AUTOMATIC)), stamps).written_to(written)
    return replacing(inputs, written, _TRUSS)


def as_meant(inputs: Inputs) -> Inputs:
    """The inputs with the model that the user means in their tables. Where that is in doubt, they are refused."""
    if inputs["shape"] is None:
        return inputs
    dimensions = dimensions_of(inputs)
    record = record_of(inputs, dimensions)
    if record is None:
        return _without_record(inputs)
    edited = record.edited_tables(inputs)
    # Once the user has placed the nodes, the tie offset only sizes the ties.
    names = [*names_in(DIMENSIONS), *([] if "nodes" in edited or not inputs["members"] else [OFFSET])]
    changes = _changes(record, _values(inputs, ()), names)
    if not changes:
        return _noted(record.written_to(inputs), *_tables_govern(inputs, edited))
    is_empty = not any(inputs[table.name] for table in TABLES)
    if edited and not is_empty and not _agrees(inputs):
        obstacle = "both the dimensions and the tables were edited"
    elif not is_empty and record.values.keys() & names_in(STUDY, AUTOMATIC):
        button = STUDY.title if record.values.keys() & names_in(STUDY) else AUTOMATIC.title
        obstacle = f"the model came from the button {button}, and the dimensions were edited since"
    else:
        # Another shape takes other dimensions, which would all be listed as edited.
        shown = ["shape"] if "shape" in changes else changes
        listed = "; ".join(f"{inputs.form.field(name).label} {changes[name]}" for name in shown)
        note = f"The model was drawn anew, because its dimensions were edited: {listed}."
        return _noted(from_template(inputs), note)
    problems = [
        Problem(name, f"this was changed {change} after the model was drawn")
        for name, change in changes.items()
    ]
    raise InputError(*problems, *_places(edited, "this table was edited too"), _ways_out(obstacle))


def replacing(inputs: Inputs, written: Inputs, names: Sequence[str] = ()) -> Inputs:
    """`written`, whose new model takes the place of the user's tables, or of those in `names`.

    Loads and openings of the user's own are refused. Any other table that was edited is named on the Summary.
    """
    record = record_of(inputs, dimensions_of(inputs))
    lost = [
        name
        for name in _own_tables(inputs)
        if stamp_of(inputs[name]) != stamp_of(written[name]) and (not names or name in names)
    ]
    with Problems() as problems:
        for name in (name for name in lost if name in _NEVER_DROPPED):
            old, new = _unnamed(inputs[name]), _unnamed(written[name])
            # With no record, as many rows as the new model has are taken for those of the earlier dimensions.
            for row in range(0 if record else len(new), len(old)):
                if old[row] in new:
                    new.remove(old[row])
                else:
                    message = (
                        f"a model from the {CREATE_SHEET} sheet would leave this out. Delete the row to draw that "
                        "model, or press Run to check the tables as they are"
                    )
                    problems.add(name, message, row=row)
    if not lost:
        return written
    return _noted(
        written,
        f"The new model replaced these tables, and any edits in them are not used: {_titles(inputs, lost)}.",
    )


def unused(inputs: Inputs, action: str) -> Iterator[Unused]:
    dimensions = dimensions_of(inputs)
    record = record_of(inputs, dimensions)
    recorded = record.values if record else {}
    if blank := [name for name in ("shape", "load") if inputs[name] is None]:
        filled = (name for name in names_in(DIMENSIONS) if name != "shape" and inputs[name])
        changed = [name for name in filled if as_text(inputs[name]) != recorded.get(name)]
        reason = f"the {CREATE_SHEET} sheet has no {blank[0]}"
        if "load" in recorded:
            loads = [name for name in changed if name in ("load", "horizontal")]
            yield Unused(loads, reason, "Clear this cell, and enter the load on the Loads sheet", always=True)
        yield Unused(changed, reason, always="load" in recorded)
    else:
        names, reason = unused_by_shape(inputs), f"a {inputs['shape']} does not take it"
        remedy = "Leave it blank, and edit the model afterwards"
        yield Unused([name for name in names if name in NEVER_IGNORED], reason, remedy, always=True)
        yield Unused(names, reason)
    if action == "study":
        yield Unused(("height", "ties_left", "ties_right"), "the study chooses the height and the ties")
    for group, own_action in ((STUDY, "study"), (AUTOMATIC, "auto")):
        if action != own_action:
            names = [name for name in names_in(group) if as_text(inputs[name]) != recorded.get(name)]
            was_read = bool(recorded.keys() & names)
            yield Unused(names, f"only the button {group.title} reads it", always=was_read)


def _agrees(inputs: Inputs) -> bool:
    """Whether the tables are just what the dimensions give, as when a load was changed in both."""
    try:
        return stamps_of(from_template(inputs)) == stamps_of(inputs)
    except InputError:
        return False


def _without_record(inputs: Inputs) -> Inputs:
    """Nothing tells which description was edited, so the tables are checked only if the two agree."""
    if inputs["load"] is None and not _has_origin(inputs, TEMPLATE_ORIGIN, STUDY_ORIGIN):
        return inputs
    drawn, settings = inputs, []
    if _has_origin(inputs, STUDY_ORIGIN):
        settings = names_in(STUDY)
        if inputs["outline"]:
            drawn = inputs.with_values(height=max(row["y"] for row in inputs["outline"]))
    elif _has_origin(inputs, AUTOMATIC_ORIGIN):
        settings = names_in(AUTOMATIC)
    try:
        drawn = from_template(drawn)
    except InputError as error:
        raise InputError(
            *error.problems, _ways_out("the dimensions give no model to compare the tables with")
        ) from None
    if not any(inputs[table.name] for table in TABLES):
        return _noted(drawn, f"The tables were empty, so the model was drawn from the {CREATE_SHEET} sheet.")
    ours, theirs = (_from_dimensions(each, with_members=not settings) for each in (drawn, inputs))
    if differing := [name for name in ours if ours[name] != theirs[name]]:
        message = f"this table differs from the model that the {CREATE_SHEET} sheet describes"
        raise InputError(
            *_places(differing, message), _ways_out("Soffit cannot tell which of the two was edited")
        )
    # A table counts as the user's own unless the dimensions give the same rows.
    stamps = [
        stamp_of(inputs[table.name])
        if _unnamed(inputs[table.name]) == _unnamed(drawn[table.name])
        else _EDITED
        for table in TABLES
    ]
    return Drawn(_values(inputs, settings), stamps).written_to(inputs)


def _from_dimensions(inputs: Inputs, with_members: bool) -> dict[str, object]:
    """What follows from the dimensions in each table, whatever the materials."""
    x = {row["id"]: as_text(float(round(row["x"]))) for row in inputs["nodes"]}

    def bearings(table: str, *columns: str) -> list[list[str]]:
        rows = (row for row in inputs[table] if row["via"] != "bars" and row["bearing"] is not None)
        return sorted([x.get(row["node"], ""), *(as_text(row[name]) for name in columns)] for row in rows)

    found: dict[str, object] = {
        name: _unnamed(inputs[name]) for name in ("line_loads", "outline", "openings")
    }
    found["loads"] = bearings("loads", "fx", "fy", "bearing", "breadth")
    found["supports"] = bearings("supports", "bearing", "breadth")
    if with_members:
        # The tie offset sets the level of a corbel's load, and of the supports of any other shape.
        on_tie = {
            row["node"]
            for row in inputs["loads" if inputs["shape"] == "corbel" else "supports"]
            if row["bearing"]
        }
        levels = {as_text(row["y"]) for row in inputs["nodes"] if row["id"] in on_tie}
        vertical_ties = sorted(x.values()) if inputs["shape"] == "deep beam" else []
        found["nodes"] = levels, vertical_ties
    return found


def _unnamed(rows: Sequence[Row]) -> list[dict[str, str]]:
    return [{name: as_text(cell) for name, cell in row.items() if name not in _NAME_COLUMNS} for row in rows]


def _changes(record: Drawn, values: Mapping[str, str], names: Sequence[str]) -> dict[str, str]:
    pairs = {name: (record.values.get(name), values.get(name)) for name in names}
    return {
        name: f"from {old or 'blank'} to {new or 'blank'}" for name, (old, new) in pairs.items() if old != new
    }


def _tables_govern(inputs: Inputs, edited: Sequence[str]) -> Iterator[str]:
    """The Summary gives the model's origin, which misleads once its loads or its concrete have been edited."""
    names = [name for name in edited if name in (*_NEVER_DROPPED, "outline")]
    if names and _has_origin(inputs, TEMPLATE_ORIGIN):
        try:
            drawn = from_template(inputs)
            names = [name for name in names if _unnamed(inputs[name]) != _unnamed(drawn[name])]
        except InputError:
            pass  # the tables may suit a section that the dimensions do not
        if names:
            yield (
                f"These tables were edited after the model was drawn: {_titles(inputs, names)}. They are checked as "
                f"they are, and the dimensions on the {CREATE_SHEET} sheet are not used."
            )


def _own_tables(inputs: Inputs) -> list[str]:
    """The tables that hold the user's edits. With no record, any of them may."""
    record = record_of(inputs, dimensions_of(inputs))
    edited = record.edited_tables(inputs) if record else [table.name for table in TABLES]
    return [name for name in edited if inputs[name]]


def _values(inputs: Inputs, settings: Sequence[str]) -> dict[str, str]:
    return dimensions_of(inputs) | {name: as_text(inputs[name]) for name in (OFFSET, *settings)}


def _has_origin(inputs: Inputs, *starts: str) -> bool:
    return bool((inputs["origin"] or "").startswith(starts))


def _ways_out(cause: str) -> Problem:
    return Problem(
        "shape",
        f"{cause}. To use the dimensions, press {DIMENSIONS.title} or {STUDY.title}. "
        "To check the tables as they are, clear this cell and any load that you changed on this sheet",
    )


def _places(tables: Sequence[str], message: str) -> list[Problem]:
    return [Problem(name, message) for name in tables]


def _titles(inputs: Inputs, tables: Sequence[str]) -> str:
    return ", ".join(inputs.form.table(name).title for name in tables)


def _noted(inputs: Inputs, *notes: str) -> Inputs:
    """A calc keeps its notes, so verifying it gives them again."""
    return replace(inputs, notes=tuple(dict.fromkeys((*inputs.notes, *notes))))
