"""A record of the dimensions and the tables when Soffit drew a model, which tells what the user has edited since."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from soffit_workbooks.inputs.template import shown
from soffit_workbooks.inputs.values import Inputs, Row
from soffit_workbooks.stm.tables import TABLES

OFFSET = "tie_offset"  # It is not on the Create sheet, but it places the nodes.
# Workbooks of format 1 have no record. These are the records that their examples would have had.
_FORMAT_1 = {
    "shape=deep beam; height=1800; load=1100; span=4800; overhang=350; position=1600; load_bearing=450; "
    "support_bearing=350; ties_right=1; tie_offset=100": "e7f0343f 1d5cb58d c16ea3e1 dcf8d692 0 9e79b6e6 0",
    "shape=deep beam; height=2600; load=1620; span=5000; overhang=350; support_bearing=400; "
    "distributed=yes; tie_offset=100": "d9626d95 a9a7c5e9 3defa3db 0 932713f9 e2a66355 0",
    "shape=two-pile cap; height=1400; load=2500; span=1800; overhang=450; load_bearing=500; "
    "pile_diameter=600; tie_offset=100": "b20b4cdb a30fe410 0f9142b4 28eaff4d 0 199e58cf 0",
    "shape=corbel; height=550; load=450; position=175; load_bearing=200; horizontal=90; column_width=500; "
    "projection=400; tip_height=300; tie_offset=70": "30aff21e 85a0496a 202007db c861b655 0 7c2f9f5b 0",
    "shape=dapped end; height=900; load=350; position=175; support_bearing=200; horizontal=70; "
    "nib_height=480; nib_length=350; tie_offset=70": "10970530 8e587711 a3b0f6c1 8b3825ba 0 bc1e5381 0",
    "shape=wall with an opening; height=4700; load=2600; span=7000; overhang=400; position=4200; "
    "load_bearing=800; support_bearing=500; opening_x=1500; opening_y=600; opening_width=1800; "
    "opening_height=1500; tie_offset=120": "6f706193 488ecdd5 8c5a2693 bf99a712 0 5fc34cc0 dc49ecae",
}


@dataclass(frozen=True)
class Drawn:
    """`values` holds the inputs that the model came from. `stamps` has one for each table."""

    values: Mapping[str, str]
    stamps: Sequence[str]

    @classmethod
    def parse(cls, values: str, stamps: str) -> "Drawn":
        pairs = (part.partition("=") for part in values.split(";"))
        return cls({name.strip(): value.strip() for name, _, value in pairs if value}, stamps.split())

    def written_to(self, inputs: Inputs) -> Inputs:
        values = "; ".join(f"{name}={value}" for name, value in self.values.items())
        return inputs.with_values(drawn_from=values, table_stamps=" ".join(self.stamps))

    def edited_tables(self, inputs: Inputs) -> list[str]:
        now = stamps_of(inputs)
        return [table.name for table, new, old in zip(TABLES, now, self.stamps, strict=True) if new != old]


def as_text(value: object) -> str:
    """A workbook does not keep a number's last digits, so they are left out."""
    return f"{round(value, 6) + 0.0:.10g}" if isinstance(value, float) else str(shown(value))


def stamps_of(inputs: Inputs) -> list[str]:
    return [stamp_of(inputs[table.name]) for table in TABLES]


def stamp_of(rows: Sequence[Row]) -> str:
    """Blank cells are left out, so that a new column changes no stamp."""
    cells = [sorted((name, as_text(cell)) for name, cell in row.items() if cell is not None) for row in rows]
    return hashlib.sha256(repr(cells).encode()).hexdigest()[:8] if rows else "0"


def record_of(inputs: Inputs, dimensions: Mapping[str, str]) -> Drawn | None:
    """The workbook's own record, or else that of the example whose tables or `dimensions` it still has."""
    own = Drawn.parse(inputs["drawn_from"] or "", inputs["table_stamps"] or "")
    if own.values and len(own.stamps) == len(TABLES):
        return own
    examples, stamps = [Drawn.parse(*each) for each in _FORMAT_1.items()], stamps_of(inputs)
    matches = [each for each in examples if each.stamps == stamps]
    matches += [each for each in examples if each.values == {**dimensions, OFFSET: each.values[OFFSET]}]
    return matches[0] if matches else None
