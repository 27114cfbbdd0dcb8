"""A workbook's sheets, names and tables, and what a reference in one of its formulas points at."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from xml.dom.minidom import Element

from openpyxl.utils.escape import unescape

from soffit_addin.formulas import Token, calls, tokens
from soffit_addin.sharing.addresses import Area, Place, shifted
from soffit_addin.sharing.package import Package, elements, relationship_id, text_of
from soffit_addin.sharing.sheet import Sheet, element_pattern, rich_text

# How a file spells the # after a spilled range's first cell.
SPILL = frozenset({"ANCHORARRAY"})
MAX_NAME_DEPTH = 30


class Unknown(Exception):
    """Something that cannot be worked out away from the spreadsheet."""


class Reference(NamedTuple):
    sheet: str
    area: Area

    def places(self) -> Iterator[Place]:
        return (Place(self.sheet, *position) for position in self.area.positions())


@dataclass(frozen=True)
class _Table:
    sheet: str
    whole: Area
    data: Area
    columns: list[str]


def defined_names(workbook: Element) -> list[Element]:
    """Excel's extensions have elements of the same name, which only describe a name's arguments."""
    return [
        entry for entry in elements(workbook, "definedName") if entry.namespaceURI == workbook.namespaceURI
    ]


class Book:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = package.related("", "officeDocument")[0].target
        root = package.root(self.part)
        parts = {entry.id: entry.target for entry in package.related(self.part, "worksheet")}
        listed = elements(elements(root, "sheets")[0], "sheet")
        self.sheet_names = [entry.getAttribute("name") for entry in listed]
        self.sheets = {
            name: Sheet(name, part, package.parts[part].decode(), lambda: self._strings)
            for name, entry in zip(self.sheet_names, listed, strict=True)
            if (part := parts.get(relationship_id(entry)))
        }
        self._names = {
            (self.scope(entry.getAttribute("localSheetId")), entry.getAttribute("name").casefold()): text_of(
                entry
            )
            for entry in defined_names(root)
        }
        self.never_calculated = any(
            entry.getAttribute("fullCalcOnLoad") in ("1", "true") for entry in elements(root, "calcPr")
        )

    def scope(self, index: str) -> str:
        """The sheet to which a defined name belongs; empty for the whole workbook."""
        return self.sheet_names[int(index)] if index else ""

    @cached_property
    def _strings(self) -> list[str]:
        xml = self.package.parts[self.package.related(self.part, "sharedStrings")[0].target].decode()
        return [rich_text(entry["body"] or "") for entry in element_pattern("si").finditer(xml)]

    @cached_property
    def _tables(self) -> dict[str, _Table]:
        tables = {}
        for sheet in self.sheets.values():
            for relationship in self.package.related(sheet.part, "table"):
                root = self.package.root(relationship.target)
                whole = Area.parse(root.getAttribute("ref"))
                data = whole._replace(
                    top=whole.top + int(root.getAttribute("headerRowCount") or 1),
                    bottom=whole.bottom - int(root.getAttribute("totalsRowCount") or 0),
                )
                columns = [unescape(c.getAttribute("name")).casefold() for c in elements(root, "tableColumn")]
                tables[root.getAttribute("displayName").casefold()] = _Table(sheet.name, whole, data, columns)
        return tables

    def definition(self, token: Token, place: Place) -> str | None:
        """What a defined name stands for, as seen from a cell."""
        if token.kind != "name":
            return None
        try:
            scope = "" if token.prefix == "[0]!" else self._sheet_of(token, place)
        except Unknown:
            return None
        name = token.value.casefold()
        text = self._names.get((scope, name), self._names.get(("", name)))
        return None if text is None else shifted(text, place.row - 1, place.column - 1)

    def with_definitions(self, formula: str, place: Place) -> list[str]:
        """The formula, and those of all the names that it uses, however indirectly."""
        found = [formula]
        for text in found:
            for token in tokens(text) if self._names else ():
                if (definition := self.definition(token, place)) and definition not in found:
                    found.append(definition)
        return found

    def reference(self, text: str, place: Place, depth: int = 0) -> Reference | None:
        """The cells that an expression names, if naming cells is all that it does."""
        spills = calls(text, SPILL)
        if spills and spills[0].end - spills[0].start == len(text):
            return self._spilled(self.reference(spills[0].arguments[0], place))
        token, *rest = [*tokens(text)] or [Token("", "", "", 0, 0)]
        if rest:
            return None
        if token.kind == "area":
            return Reference(self._sheet_of(token, place), Area.parse(token.value))
        if definition := self.definition(token, place):
            return self.reference(definition, place, depth + 1) if depth < MAX_NAME_DEPTH else None
        if token.kind == "table" or (token.kind == "name" and token.value.casefold() in self._tables):
            return self._structured(token.value, place)
        return None

    def _sheet_of(self, token: Token, place: Place) -> str:
        if not token.prefix:
            return place.sheet
        name = token.prefix[:-1]
        name = name[1:-1].replace("''", "'") if name.startswith("'") else name
        for sheet in self.sheets:
            if sheet.casefold() == name.casefold():
                return sheet
        raise Unknown(f"{token.prefix} is not one sheet of this workbook")

    def _spilled(self, anchor: Reference | None) -> Reference:
        cell = anchor and self.sheets[anchor.sheet].cells.get(anchor.area[:2])
        if not (anchor and cell and cell.block):
            raise Unknown("it refers to a spilled range that is not there")
        return Reference(anchor.sheet, cell.block)

    def _structured(self, text: str, place: Place) -> Reference:
        name, _, inside = text.partition("[")
        table = self._tables.get(name.casefold())
        words = [re.sub(r"'(.)", r"\1", word) for word in re.findall(r"\[((?:'.|[^\[\]'])+)\]", f"[{inside}")]
        if table is None:
            raise Unknown(f"there is no table {name}")
        whole, data = table.whole, table.data
        parts = {
            "#all": (whole.top, whole.bottom),
            "#data": (data.top, data.bottom),
            "#headers": (whole.top, whole.top),
            "#totals": (whole.bottom, whole.bottom),
            "#this row": (place.row, place.row),
        }
        rows: list[int] = []
        columns = []
        for word in map(str.casefold, words):
            if word in table.columns:
                columns.append(whole.left + table.columns.index(word))
            elif word in parts:
                rows += parts[word]
            else:
                raise Unknown(f"the table {name} has no column {word}")
        rows, columns = rows or [data.top, data.bottom], columns or [whole.left, whole.right]
        return Reference(table.sheet, Area(min(rows), min(columns), max(rows), max(columns)))
