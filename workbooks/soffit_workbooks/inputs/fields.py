"""The kinds of value that a cell may hold. Templates and worksheet functions both declare theirs here."""

import datetime
import math
import re
import sys
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TypeAlias

from soffit.errors import Cause
from soffit_workbooks.inputs.text import key, readings, tidy, unit_key, without_bar_signs

Value: TypeAlias = float | str | bool | None

# The unit that is most often typed in place of each, and how many of it make one of ours.
_MISTAKEN_UNITS = {
    "m": ("mm", 1e3),
    "mm": ("m", 1e-3),
    "kN": ("N", 1e3),
    "MPa": ("Pa", 1e6),
    "GPa": ("MPa", 1e3),
    "kN/m²": ("N/m²", 1e3),
}
# How many of each unit of a ratio make the whole.
PARTS = {"": 1.0, "%": 100.0, "‰": 1000.0}


class BadValue(Exception):
    """Why one cell cannot be used. Whoever catches it knows where the cell is."""

    def __init__(self, message: str, cause: Cause = "unreadable") -> None:
        super().__init__(message)
        self.cause: Cause = cause


@dataclass(frozen=True)
class Unreadable:
    """Stands for a cell that holds an error value, or a formula with no result."""

    found: str

    def __str__(self) -> str:
        return self.found


class Percentage(float):
    """A number that its cell shows times 100."""


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def describe(cell: object) -> str:
    """What a cell holds, for a message."""
    if is_blank(cell):
        return "a blank"
    if isinstance(cell, Unreadable):
        return cell.found
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return f"a date or time ({cell})"
    if isinstance(cell, int | float):
        return f"{cell:g}"
    text = str(cell)
    return f'the text "{text[:60]}{"…" if len(text) > 60 else ""}"'


@dataclass(frozen=True)
class Field:
    """One input. `name` is its key in code and, on an Input sheet, its defined name.

    `default` fills a new template where the example is silent, and stands in where a workbook from an
    earlier release has no such row or column. It never stands in for a blank: only `optional` allows one.
    Its use is a warning, unless the input is `added`: newer than format 1, with a default that changes nothing.
    """

    name: str
    label: str
    _: KW_ONLY
    unit: str = ""
    symbol: str = ""
    help: str = ""
    default: Value = None
    optional: bool = False
    aliases: tuple[str, ...] = ()
    added: bool = False

    @property
    def expected(self) -> str:
        return "text"

    def read(self, cell: object) -> Value:
        """The cell's value, or `BadValue`."""
        if is_blank(cell):
            if self.optional:
                return None
            raise self._refusal(cell)
        if isinstance(cell, Unreadable):
            raise self._refusal(cell)
        return self._convert(cell)

    def is_called(self, label: object) -> bool:
        return bool(key(label)) and key(label) in map(key, (self.name, self.label, *self.aliases))

    def _convert(self, cell: object) -> Value:
        raise NotImplementedError

    def _refusal(self, cell: object, cause: Cause = "unreadable", hint: str = "") -> BadValue:
        return BadValue(f"expected {self.expected}, found {describe(cell)}{hint}", cause)


@dataclass(frozen=True)
class Text(Field):
    """Free text, kept as typed."""

    def _convert(self, cell: object) -> str:
        if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
            return cell.date().isoformat()
        if isinstance(cell, float):
            return f"{cell:.15g}"
        return re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", str(cell)).strip()


@dataclass(frozen=True)
class Identifier(Text):
    """The name of a node, member or case: 1, 1.0 and " 1" are the same one."""

    @property
    def expected(self) -> str:
        return "a name or number"

    def _convert(self, cell: object) -> str:
        if not isinstance(cell, str | int | float) or isinstance(cell, bool):
            raise self._refusal(cell, hint=". Format the cell as text and type it again")
        return tidy(super()._convert(cell))


@dataclass(frozen=True)
class Quantity(Field):
    """A number between `low` and `high`, the limits of what is plausible in `unit`."""

    low: float
    high: float
    _: KW_ONLY
    whole: bool = False

    @property
    def expected(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {self.low:.10g} to {self.high:.10g} {self.unit}".rstrip()

    def _convert(self, cell: object) -> float:
        if isinstance(cell, str):
            value = self._from_text(cell)
        elif isinstance(cell, Percentage):
            if self.unit not in PARTS:
                raise BadValue(f"expected {self.expected}, found {100 * cell:g}%. Format the cell as General")
            value = round(PARTS[self.unit] * cell, 12) if self.unit else float(cell)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value = math.inf if abs(cell) > sys.float_info.max else float(cell)
        else:
            raise self._refusal(cell)
        if not self.low <= value <= self.high:
            raise self._refusal(value, "invalid", self._unit_hint(value))
        if self.whole and not value.is_integer():
            raise self._refusal(value, "invalid")
        return value

    def _from_text(self, text: str) -> float:
        numbers = readings(text)
        with_unit = re.fullmatch(r"(.*?[0-9]) ?([^0-9 .,].*)", tidy(text))
        if not numbers and with_unit:
            unit = unit_key(with_unit[2])
            if unit and unit == unit_key(self.unit):
                numbers = readings(with_unit[1])
            elif unit and unit in PARTS and self.unit in PARTS:
                scale = PARTS[self.unit] / PARTS[unit]
                numbers = tuple(round(scale * number, 12) for number in readings(with_unit[1]))
        if not numbers:
            raise self._refusal(text)
        plausible = [number for number in numbers if self.low <= number <= self.high]
        if len(plausible) > 1:
            small, large = plausible
            raise BadValue(
                f"{describe(text)} may mean {small:g} or {large:g}. Enter it as a number, not text"
            )
        return (plausible or numbers)[0]

    def _unit_hint(self, value: float) -> str:
        other, factor = _MISTAKEN_UNITS.get(self.unit, ("", math.nan))
        if self.low <= value / factor <= self.high:
            return f". The unit is {self.unit}: if you meant {value:g} {other}, enter {value / factor:g}"
        if self.unit == "%" and self.low <= 100 * value <= self.high:
            return f". The unit is %: if you meant {100 * value:g} %, enter {100 * value:g}"
        if not self.unit and self.high <= 1 and value > 0 and self.low <= value / 100 <= self.high:
            return f". If you meant {value:g} %, enter {value / 100:g} or {value:g}%"
        return ""


@dataclass(frozen=True)
class ConcreteClass(Quantity):
    """The cylinder strength fck, typed as 30, C30 or C30/37."""

    def _from_text(self, text: str) -> float:
        match = re.fullmatch(r"c([0-9]+)|c?([0-9]+)/([0-9]+)", key(text))
        if not match:
            return super()._from_text(text)
        fck = int(match[1] or match[2])
        if match[3] and (fck, int(match[3])) not in CONCRETE_CLASSES:
            raise BadValue(
                f"{describe(text)} is not a strength class. Enter one such as C30/37, or fck in MPa"
            )
        return float(fck)


# EN 206 table 12, with the two classes that BS 8500 adds.
CONCRETE_CLASSES = (
    *((12, 15), (16, 20), (20, 25), (25, 30), (28, 35), (30, 37), (32, 40), (35, 45)),
    *((40, 50), (45, 55), (50, 60), (55, 67), (60, 75), (70, 85), (80, 95), (90, 105)),
)


@dataclass(frozen=True)
class SteelGrade(Quantity):
    """The yield strength fyk, typed as 500 or as a grade such as B500B or K500C-T."""

    def _from_text(self, text: str) -> float:
        grade = r"(?:grade)?(?:bst|ks|[bks])?([0-9]{3})(?:n?([abc])|s[dp]?)?(?:-?(?:t|w|kr))?"
        match = re.fullmatch(grade, tidy(text).replace(" ", "").casefold())
        if not match:
            return super()._from_text(text)
        if match[2] == "a":
            raise BadValue(
                f"{describe(text)} is steel of ductility class A. Soffit's rules need class B or C", "invalid"
            )
        return float(match[1])


@dataclass(frozen=True)
class BarSize(Quantity):
    """A bar's diameter, typed as 10, Ø10, H10 or T10."""

    def _from_text(self, text: str) -> float:
        plain = without_bar_signs(text)
        return super()._from_text(plain if readings(plain) else text)


@dataclass(frozen=True)
class Choice(Field):
    """One of a list of words, in any case; `synonyms` maps other spellings to them."""

    choices: tuple[str, ...]
    _: KW_ONLY
    synonyms: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def expected(self) -> str:
        return "one of " + ", ".join(self.choices)

    def _convert(self, cell: object) -> Value:
        spellings = {**self.synonyms, **{choice: choice for choice in self.choices}}
        typed = f"{cell:g}" if isinstance(cell, float) else str(cell)
        for spelling, choice in spellings.items():
            # A leading minus is a sign, which `key` would drop with the dashes.
            if key(spelling) == key(typed) and _is_signed(spelling) == _is_signed(typed):
                return choice
        raise self._refusal(cell)


@dataclass(frozen=True)
class BarChoice(Choice):
    """One of a list that has bar sizes in it."""

    def _convert(self, cell: object) -> Value:
        plain = without_bar_signs(str(cell))
        return plain if plain in self.choices else super()._convert(cell)


def _is_signed(text: str) -> bool:
    return tidy(text).startswith(("-", "\u2212", "\u2013"))


@dataclass(frozen=True)
class Flag(Choice):
    """Yes or no. It is read as a bool and shown as a word."""

    choices: tuple[str, ...] = ("yes", "no")

    def _convert(self, cell: object) -> bool:
        word = {"true": "yes", "y": "yes", "1": "yes", "false": "no", "n": "no", "0": "no"}.get(
            key(cell), cell
        )
        if isinstance(cell, float) and cell in (0, 1):
            return bool(cell)
        return super()._convert(word if not _is_signed(str(cell)) else cell) == "yes"
