"""Reading a spreadsheet formula far enough to find Soffit's calls in it.

The LibreOffice extension carries a copy, so this uses nothing beyond the standard library of Python 3.8.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

ADDIN_FILE = "Soffit.xlam"

_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]+"
_AREA = rf"{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?[0-9]+:\$?[0-9]+"
_QUOTED = r"'(?:[^']|'')*'"
_TOKEN = re.compile(
    rf"""
    (?P<text>"(?:[^"]|"")*")
    | (?P<error>\#(?:N/A|DIV/0!|[A-Z]+[!?]))
    | (?P<prefix>(?:{_QUOTED}|\[[0-9]+\][\w.]*|[\w.]+(?::[\w.]+)?)!)?
      (?: (?P<function>[^\W0-9][\w.]*)\(
        | (?P<area>{_AREA})(?![\w.(\[])
        | (?P<table>(?:[^\W0-9][\w.]*)?\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\])
        | (?P<name>(?:[^\W0-9]|\\)[\w.\\?]*) )
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?)
    | (?P<mark>{_QUOTED}|\S)
    """,
    re.VERBOSE,
)
# What Excel puts before the name of a function that it could not find.
_UNRESOLVED = re.compile(r"^(?:_xl(?:udf|l|fn)\.)+", re.IGNORECASE)


class Token(NamedTuple):
    """`kind` is a group of the pattern above. `prefix` is the sheet or book before the `!`, with it."""

    kind: str
    value: str
    prefix: str
    start: int
    end: int


class Call(NamedTuple):
    """One call. `start` is before any add-in path, and `opening` just after the bracket."""

    name: str
    arguments: tuple[str, ...]
    prefix: str
    start: int
    opening: int
    end: int

    def __str__(self) -> str:
        return f"{self.name}({','.join(self.arguments)})"


def tokens(formula: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(formula):
        kind = match.lastgroup or ""
        yield Token(kind, match[kind], match["prefix"] or "", *match.span())


def bare_name(function: str) -> str:
    return _UNRESOLVED.sub("", function).upper()


def calls(formula: str, names: Container[str]) -> list[Call]:
    """Every call of one of `names`, nested ones too, in the order in which they start."""
    found = []
    brackets: list[tuple[Token, list[int]]] = []
    for token in tokens(formula):
        mark = token.value if token.kind == "mark" else ""
        if token.kind == "function" or mark in ("(", "{"):
            brackets.append((token, [token.end]))
        elif brackets and mark in (",", ";", ")", "}"):
            opener, starts = brackets[-1]
            starts.append(token.end)
            if mark in ")}":
                brackets.pop()
                name = bare_name(opener.value)
                if name in names:
                    given = tuple(formula[starts[i] : end - 1].strip() for i, end in enumerate(starts[1:]))
                    given = () if given == ("",) else given
                    found.append(Call(name, given, opener.prefix, opener.start, opener.end, token.end))
    return sorted(found, key=lambda call: call.start)


def spliced(text: str, changes: Iterable[tuple[int, int, str]]) -> str:
    """`text` with each span, given in order as start and end, replaced."""
    parts, position = [], 0
    for start, end, replacement in changes:
        parts += [text[position:start], replacement]
        position = end
    return "".join([*parts, text[position:]])


def repaired(formula: str, names: Container[str]) -> str:
    """The formula with each call under its plain name, free of any add-in's path."""
    return spliced(formula, ((call.start, call.opening, f"{call.name}(") for call in calls(formula, names)))
