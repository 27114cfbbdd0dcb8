"""The parts of an `.xlsx` file that say what its cells hold.

openpyxl refuses a whole workbook for one font, fill, view or print range that it does not know, and cannot read
Strict Open XML. So only the records that Soffit needs are looked at, and in any namespace.
"""

import posixpath
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from typing import IO
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS

from soffit_workbooks.xlsx.cells import Style, text_of


@dataclass(frozen=True)
class Sheet:
    part: str
    is_hidden: bool


class Package:
    """A damaged part may raise any kind of error."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(BytesIO(content))
        self._entries = {_plain(entry.filename): entry for entry in self._archive.infolist()}
        main = next(iter(self._related("", "officeDocument").values()), "xl/workbook.xml")
        self._main, self._book = main, fromstring(self.read(main))
        if self._book.find("{*}sheets") is None:
            raise ValueError("the package is some other kind of document")
        parts = self._related(main, "worksheet")
        self._listed = self._book.findall("{*}sheets/{*}sheet")
        self.sheets = {
            sheet.attrib["name"]: Sheet(parts[link], sheet.get("state", "").lower().endswith("hidden"))
            for sheet in self._listed
            for attribute, link in sheet.attrib.items()
            if attribute.endswith("}id") and link in parts
        }

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._entries[_plain(part)])

    def read(self, part: str) -> bytes:
        """The content of a part, or nothing if there is no such part."""
        entry = self._entries.get(_plain(part))
        return self._archive.read(entry) if entry else b""

    def setting(self, record: str, name: str) -> str:
        """An attribute of the workbook, such as calcMode in calcPr. True and false are given as 1 and 0."""
        found = self._book.find(f"{{*}}{record}")
        value = "" if found is None else found.get(name, "").lower()
        return {"true": "1", "false": "0"}.get(value, value)

    @cached_property
    def names(self) -> dict[str, str]:
        """Defined names in lower case, and what they stand for. One that holds on a single sheet is `Sheet!name`."""
        scopes = {str(index): f"{sheet.get('name')}!" for index, sheet in enumerate(self._listed)}
        return {
            scopes.get(entry.get("localSheetId", ""), "") + name: entry.text or ""
            for entry in self._book.iterfind("{*}definedNames/{*}definedName")
            if (name := entry.get("name", "").lower()) and not name.startswith("_xlnm.")
        }

    @cached_property
    def strings(self) -> list[str]:
        found = []
        if part := self._own_part("sharedStrings"):
            with self.open(part) as stream:
                for _, element in iterparse(stream):
                    if element.tag.rpartition("}")[2] == "si":
                        found.append(text_of(element))
                        element.clear()
        return found

    @cached_property
    def styles(self) -> dict[str, Style]:
        """The styles of cells, by the number that a cell gives."""
        root = fromstring(self.read(self._own_part("styles")) or b"<styleSheet/>")
        formats = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        for own in root.iterfind("{*}numFmts/{*}numFmt"):
            formats[own.get("numFmtId", "")] = own.get("formatCode", "")
        struck = {
            str(number)
            for number, font in enumerate(_records(root, "fonts", "font"))
            if (strike := font.find("{*}strike")) is not None and strike.get("val", "1") in ("1", "true")
        }
        return {
            str(number): Style(formats.get(xf.get("numFmtId", "0")) or "General", xf.get("fontId") in struck)
            for number, xf in enumerate(_records(root, "cellXfs", "xf"))
        }

    def tables(self, sheet: str) -> list[Element]:
        """The tables on a sheet, which formulas may refer to by name."""
        return [
            fromstring(self.read(part)) for part in self._related(self.sheets[sheet].part, "table").values()
        ]

    def _own_part(self, kind: str) -> str:
        usual = posixpath.join(posixpath.dirname(self._main), f"{kind}.xml")
        parts = (*self._related(self._main, kind).values(), usual)
        return next((part for part in parts if _plain(part) in self._entries), "")

    def _related(self, source: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `source` refers to, by the id of each link."""
        folder, name = posixpath.split(source)
        links = fromstring(self.read(posixpath.join(folder, "_rels", f"{name}.rels")) or b"<Relationships/>")
        return {
            link.attrib["Id"]: posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))
            for link in links
            if link.get("Type", "").endswith(f"/{kind}")
        }


def _plain(part: str) -> str:
    """What the spellings of one part's name share."""
    return posixpath.normpath(unquote(part).replace("\\", "/")).lstrip("/").lower()


def _records(root: Element, group: str, name: str) -> Iterator[Element]:
    """Some programs give a record in two forms, of which the fallback is the standard one."""
    for child in root.iterfind(f"{{*}}{group}/*"):
        fallback = child.find(f"{{*}}Fallback/{{*}}{name}")
        yield child if fallback is None else fallback
