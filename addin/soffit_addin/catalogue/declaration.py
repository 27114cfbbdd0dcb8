"""Declaring a worksheet function: its signature and docstring say everything that the hosts need."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args, get_origin

import numpy as np

from soffit_workbooks.inputs.fields import Field
from soffit_workbooks.inputs.form import Table

# each: a range is answered cell by cell and the result spills. one: a single cell.
# list: one row or column, taken as a whole. table: rows with declared columns.
Shape: TypeAlias = Literal["each", "one", "list", "table"]


@dataclass(frozen=True)
class Tabular:
    """A table result. None stands for an empty cell."""

    header: Sequence[str]
    rows: Iterable[Iterable[Any]]


@dataclass(frozen=True)
class ReturnedTable(Table):
    """A table that may be given as a function returns it. `remarks` heads the further columns of that result.

    They change no answer, and reach the function as the cells hold them.
    """

    remarks: tuple[str, ...] = ()

    @property
    def header(self) -> tuple[str, ...]:
        return (*(column.name for column in self.columns), *self.remarks)


@dataclass(frozen=True)
class Argument:
    name: str
    spec: Field | Table
    shape: Shape
    required: bool
    default: Any

    @property
    def description(self) -> str:
        """One sentence for the Function Wizard and the reference."""
        spec = self.spec
        if isinstance(spec, Table):
            columns = ", ".join(
                f"[{text}]" if column.optional or column.default is not None else text
                for column in spec.columns
                for text in [f"{column.name} ({column.unit})" if column.unit else column.name]
            )
            parts = [f"{spec.title}: rows of {columns}."]
        else:
            choices = getattr(spec, "choices", ())
            kind = f": {', '.join(choices)}" if choices else f", {spec.unit}" if spec.unit else ""
            parts = [f"{spec.label}{kind}."]
        if self.default is not None:
            parts.append(
                f"Default {self.default:g}." if type(self.default) is float else f"Default {self.default}."
            )
        return " ".join(parts)


@dataclass(frozen=True)
class WorksheetFunction:
    """`example` holds the arguments of one call, and `known` its result from a source outside Soffit.

    `known` is the number at row and column `known_at` of the result, within the relative `tolerance`.
    `rule` gives the same result from traced arguments, where the function is a closed form: a reviewer's
    copy then shows a native formula. It takes the same keywords and returns None where there is no such form.
    """

    name: str
    category: str
    summary: str
    details: str
    arguments: tuple[Argument, ...]
    compute: Callable[..., Any]
    example: tuple[Any, ...]
    known: float
    known_at: tuple[int, int]
    tolerance: float
    rule: Callable[..., Any] | None

    @property
    def signature(self) -> str:
        names = (argument.name if argument.required else f"[{argument.name}]" for argument in self.arguments)
        return f"{self.name}({', '.join(names)})"


def worksheet_function(
    category: str,
    *,
    example: tuple[Any, ...],
    known: float,
    known_at: tuple[int, int] = (0, 0),
    tolerance: float = 1e-3,
    rule: Callable[..., Any] | None = None,
) -> Callable[[Callable[..., Any]], WorksheetFunction]:
    """Declare a function whose parameters are each `Annotated[type, Field or Table]`.

    The type gives the shape. `Array` parameters are broadcast together and arrive flat, of one length n; the
    result is then n values, or n rows. `tuple[float, ...]` takes a list, a `Table` arrives as its rows, and
    any other type takes one cell. The docstring's first line is the summary.
    """

    def declare(compute: Callable[..., Any]) -> WorksheetFunction:
        summary, _, details = inspect.cleandoc(compute.__doc__ or "").partition("\n\n")
        arguments = tuple(map(_argument, inspect.signature(compute).parameters.values()))
        name, summary = compute.__name__.upper(), " ".join(summary.split())
        return WorksheetFunction(
            name, category, summary, details, arguments, compute, example, known, known_at, tolerance, rule
        )

    return declare


def _argument(parameter: inspect.Parameter) -> Argument:
    kind, spec = get_args(parameter.annotation)
    origins = {get_origin(option) for option in (kind, *get_args(kind))}
    shape: Shape = "one"
    if isinstance(spec, Table):
        shape = "table"
    elif np.ndarray in origins:
        shape = "each"
    elif get_origin(kind) is tuple or tuple in origins:
        shape = "list"
    required = parameter.default is inspect.Parameter.empty
    return Argument(parameter.name, spec, shape, required, None if required else parameter.default)
