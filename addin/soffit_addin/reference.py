"""The function reference, generated from the catalogue."""

from html import escape
from typing import Any

from soffit_addin.catalogue import OMITTED, WorksheetFunction, all_functions

_INTRODUCTION = (
    "An argument in square brackets is optional. A number may be a range, and the result then spills; in "
    "LibreOffice, enter such a formula, and any that gives a row or a table, with Ctrl+Shift+Enter. A range of rows "
    "may include its header and blank rows. A blank cell is never taken as zero or as the default.",
    "#VALUE! means that an argument is blank or of the wrong kind, #NUM! that it is impossible or implausible for "
    "its unit, and #N/A that it is outside the method's field of use. The button Explain error gives the cause.",
)


def _literal(value: Any) -> str:
    if value is OMITTED or value is None:
        return ""
    if isinstance(value, list | tuple):
        rows = value if isinstance(value[0], list | tuple) else [value]
        return "{" + ";".join(",".join(map(_literal, row)) for row in rows) + "}"
    if isinstance(value, bool):
        return str(value).upper()
    return f'"{value}"' if isinstance(value, str) else f"{value:.6g}"


def _example(function: WorksheetFunction) -> tuple[str, str]:
    row, column = function.known_at
    place = f" in row {row + 1}, column {column + 1}" if row or column else ""
    return (
        f"={function.name}({', '.join(map(_literal, function.example))})",
        f"gives about {function.known:.4g}{place}.",
    )


def _by_category() -> dict[str, list[WorksheetFunction]]:
    categories: dict[str, list[WorksheetFunction]] = {}
    for function in all_functions():
        categories.setdefault(function.category, []).append(function)
    return categories


def entry(function: WorksheetFunction) -> str:
    formula, result = _example(function)
    arguments = (
        f"| `{argument.name}` | {argument.description.replace('|', '&#124;')} |"
        for argument in function.arguments
    )
    table = "\n".join(["| Argument | Meaning |", "|---|---|", *arguments])
    parts = (
        f"### {function.name}",
        f"`{function.signature}`",
        function.summary,
        function.details,
        table,
        f"`{formula}` {result}",
    )
    return "\n\n".join(part for part in parts if part)


def markdown() -> str:
    categories = _by_category()
    index = "\n".join(
        f"- **{category}:** "
        + ", ".join(f"[{function.name}](#{function.name.lower()})" for function in functions)
        for category, functions in categories.items()
    )
    parts = [
        "# Worksheet functions",
        "<!-- Generated: soffit functions > docs/functions.md -->",
        *_INTRODUCTION,
        index,
    ]
    for category, functions in categories.items():
        parts += [f"## {category}", *map(entry, functions)]
    return "\n\n".join(parts) + "\n"


def html() -> str:
    style = (
        "body{font:15px/1.45 sans-serif;max-width:60em;margin:2em auto;padding:0 1em}"
        "td{padding:.15em 1em .15em 0;vertical-align:top}h3{margin-top:2em}"
    )
    parts = [f'<!doctype html><meta charset="utf-8"><title>Soffit</title><style>{style}</style>']
    parts += ["<h1>Soffit worksheet functions</h1>", *(f"<p>{escape(text)}</p>" for text in _INTRODUCTION)]
    categories = _by_category()
    for category, functions in categories.items():
        links = ", ".join(f'<a href="#{function.name}">{function.name}</a>' for function in functions)
        parts.append(f"<p><b>{escape(category)}:</b> {links}</p>")
    for category, functions in categories.items():
        parts += [f"<h2>{escape(category)}</h2>", *map(_html_entry, functions)]
    return "\n".join(parts)


def _html_entry(function: WorksheetFunction) -> str:
    formula, result = _example(function)
    rows = "".join(f"<tr><td><code>{a.name}</code><td>{escape(a.description)}" for a in function.arguments)
    return (
        f'<h3 id="{function.name}"><code>{function.signature}</code></h3>'
        f"<p>{escape(function.summary)} {escape(function.details)}</p><table>{rows}</table>"
        f"<p><code>{escape(formula)}</code> {escape(result)}</p>"
    )
