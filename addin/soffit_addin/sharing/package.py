"""A workbook's parts and the relationships between them.

Small parts are edited with minidom, which keeps the namespace prefixes that Excel relies on.
"""

import codecs
import itertools
import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote
from xml.dom import minidom

from soffit_addin.archive import unzipped

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
_STRICT_NAME = re.compile(
    rb"""((?:xmlns(?::\w+)?|Type|uri)=["'])http://purl\.oclc\.org/ooxml/(\w+)/([\w/]+)"""
)
_TYPES_PART = "[Content_Types].xml"
_NO_RELATIONSHIPS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'


class Relationship(NamedTuple):
    """`kind` is the last word of its type. `target` is a part's name, or an address outside the file."""

    id: str
    kind: str
    target: str


def elements(parent: minidom.Element, name: str) -> list[minidom.Element]:
    return list(parent.getElementsByTagNameNS("*", name))


def add_element(parent: minidom.Element, name: str, text: str = "", /, **attributes: str) -> minidom.Element:
    """A last child, in its parent's namespace."""
    document = parent.ownerDocument
    assert document
    child = document.createElementNS(
        parent.namespaceURI, f"{parent.prefix}:{name}" if parent.prefix else name
    )
    for attribute, value in attributes.items():
        child.setAttribute(attribute, value)
    if text:
        set_text(child, text)
    parent.appendChild(child)
    return child


def remove_element(element: minidom.Element) -> None:
    assert element.parentNode
    element.parentNode.removeChild(element)


def text_of(element: minidom.Element) -> str:
    return "".join(child.data for child in element.childNodes if isinstance(child, minidom.Text))


def set_text(element: minidom.Element, text: str) -> None:
    assert element.ownerDocument
    element.childNodes.clear()
    element.appendChild(element.ownerDocument.createTextNode(text))


def relationship_id(element: minidom.Element) -> str:
    return next(value for (_, name), value in element.attributes.itemsNS() if name == "id")


class Package:
    def __init__(self, content: bytes) -> None:
        self.parts = {name.replace("\\", "/").lstrip("/"): part for name, part in unzipped(content).items()}
        self._spellings = {unquote(name).lower(): name for name in self.parts}
        for name, part in self.parts.items():
            if name.lower().endswith((".xml", ".rels")) and not name.startswith("customXml"):
                self.parts[name] = _transitional(_utf8(part))

    def _spelt(self, part: str) -> str:
        """A part's name as the zip has it. A link may give it in another case, or with escapes."""
        return self._spellings.get(part.lower(), part)

    def _listing(self, part: str) -> str:
        folder, name = posixpath.split(part)
        return self._spelt(unquote(posixpath.join(folder, "_rels", f"{name}.rels")))

    def root(self, part: str) -> minidom.Element:
        root = minidom.parseString(self.parts[part]).documentElement
        assert root
        return root

    @contextmanager
    def editing(self, part: str) -> Iterator[minidom.Element]:
        root = self.root(part)
        yield root
        self.parts[part] = f"{_DECLARATION}\n{root.toxml()}".encode()

    def related(self, part: str, kind: str = "") -> list[Relationship]:
        if self._listing(part) not in self.parts:
            return []
        found = []
        for entry in elements(self.root(self._listing(part)), "Relationship"):
            target = unquote(entry.getAttribute("Target"))
            if entry.getAttribute("TargetMode") != "External":
                path = posixpath.join("/", unquote(posixpath.dirname(part)), target.replace("\\", "/"))
                target = self._spelt(posixpath.normpath(path).lstrip("/"))
            found.append(
                Relationship(entry.getAttribute("Id"), entry.getAttribute("Type").split("/")[-1], target)
            )
        return [relationship for relationship in found if kind in ("", relationship.kind)]

    def add(self, owner: str, kind: str, pattern: str, content_type: str, content: bytes) -> Relationship:
        """A new part, named by `pattern` with the first free number."""
        part = next(
            name for n in itertools.count(1) if (name := self._spelt(pattern.format(n))) not in self.parts
        )
        self.parts[part] = content
        with self.editing(_TYPES_PART) as types:
            add_element(types, "Override", PartName=f"/{part}", ContentType=content_type)
        taken = {relationship.id for relationship in self.related(owner)}
        identity = next(name for n in itertools.count(1) if (name := f"rId{n}") not in taken)
        self.parts.setdefault(self._listing(owner), _NO_RELATIONSHIPS)
        with self.editing(self._listing(owner)) as listing:
            target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
            add_element(listing, "Relationship", Id=identity, Type=f"{RELATIONSHIPS}/{kind}", Target=target)
        return Relationship(identity, kind, part)

    def remove(self, owner: str, relationship: Relationship) -> None:
        self.parts.pop(relationship.target, None)
        self.parts.pop(self._listing(relationship.target), None)
        for part, name, attribute, value in (
            (self._listing(owner), "Relationship", "Id", relationship.id),
            (_TYPES_PART, "Override", "PartName", f"/{relationship.target}"),
            (_TYPES_PART, "Override", "PartName", f"/{self._listing(relationship.target)}"),
        ):
            with self.editing(part) as root:
                for entry in elements(root, name):
                    if entry.getAttribute(attribute).lower() == value.lower():
                        remove_element(entry)


def _utf8(xml: bytes) -> bytes:
    """Sheets are edited as text, so all parts are given one encoding."""
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", xml)
    if xml.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif declared and declared[1].lower() != b"utf-8":
        encoding = declared[1].decode()
    else:
        return xml
    return re.sub(r"^<\?xml[^>]*>", _DECLARATION, xml.decode(encoding)).encode()


def _transitional(xml: bytes) -> bytes:
    """Strict Open XML as the ordinary kind, which has notes and which every reviewer's program opens."""
    if b"purl.oclc.org/ooxml" not in xml:
        return xml

    def renamed(found: re.Match[bytes]) -> bytes:
        rest = re.sub(rb"(extended|custom)Properties", rb"\1-properties", found[3])
        return b"%shttp://schemas.openxmlformats.org/%s/2006/%s" % (found[1], found[2], rest)

    def in_tag(tag: re.Match[bytes]) -> bytes:
        return _STRICT_NAME.sub(renamed, re.sub(rb"""\sconformance=["']strict["']""", b"", tag[0]))

    return re.sub(rb"<[^<>]*purl\.oclc\.org/ooxml[^<>]*>", in_tag, xml)
