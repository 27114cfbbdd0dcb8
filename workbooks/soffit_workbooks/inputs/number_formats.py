"""Whether a cell's number format shows the value that Soffit reads from it."""

import re

from soffit_workbooks.inputs.fields import ConcreteClass, Quantity, SteelGrade
from soffit_workbooks.inputs.text import unit_key, without_bar_signs

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|%'
    r"|(?P<digits>general|@|\.?[0#?](?:[0#?.,]|e[+-]|/[0-9]*)*)|(?P<bare>.)",
    re.IGNORECASE,
)
_SECTION_END = re.compile(r';(?=(?:[^"]*"[^"]*")*[^"]*$)')
_MINUS = re.compile("[-\u2212\u2013]")
_PUNCTUATION = re.compile(r"[\s()±+\-\u2212\u2013]+")
# What may stand before and after a number, and says nothing of its unit.
_LABEL = re.compile(r"(?:.*[=:])?[bc@]?", re.IGNORECASE)
_GRADE = re.compile(r"C0/[0-9]+|[BK]0[BC]")
_WORDS = re.compile(
    r"\b(?:c/c|crs|centres|nos?|nr|pcs|bars|legs|layers|thick|thk|wide|deep|long|cover|dia)\b\.?", re.I
)


def misleading(number_format: str, cell: object, field: Quantity) -> str:
    """How the format misleads, or nothing. Other decimals and thousands separators do not."""
    negative = isinstance(cell, int | float) and cell < 0
    sections = _SECTION_END.split(number_format)
    if isinstance(cell, str):
        sections = [section for section in sections if "@" in section]
    elif not isinstance(cell, int | float) or cell == 0:
        return ""
    elif re.search(r"\[[<>=]", number_format):
        # Conditions choose the section, so each must keep the unit.
        return next(filter(None, (_other_unit(section, field) for section in sections[:3])), "")
    elif negative and len(sections) > 1 and "@" not in sections[1]:
        # Accountants show a negative number in brackets or in red.
        if not re.search(r"\(|\[red\]", sections[1], re.I) and not _has_minus(sections[1]):
            return "hides the minus sign"
        sections = sections[1:]
    elif _has_minus(sections[0]):
        return "shows another sign"
    return _other_unit(sections[0], field) if sections else ""


def _has_minus(section: str) -> bool:
    return bool(_MINUS.search(_parts(section)[0] + _parts(section)[2]))


def _parts(section: str) -> tuple[str, str, str]:
    """The text before the number, the number's own codes, and the text after it."""
    before = digits = after = ""
    for token in _TOKEN.finditer(section):
        text = token["quoted"] or token["escaped"] or token["currency"] or token["bare"] or ""
        if token["digits"]:
            digits += token["digits"]
        elif digits:
            after += text
        else:
            before += text
    return before, digits, after


def _other_unit(section: str, field: Quantity) -> str:
    before, digits, after = _parts(section)
    if not digits:
        return "hides the number"
    if re.search(r",$|,\.", digits):
        return "shows the number in thousands or millions"
    if isinstance(field, ConcreteClass | SteelGrade) and _GRADE.fullmatch(f"{before}0{after}".strip()):
        return ""
    # Where the unit goes by the row, as for a slab's loads, the help lists the units.
    units = {
        "",
        unit_key(field.unit),
        *map(unit_key, re.findall(r"kN[/m²]*", "" if field.unit else field.help)),
    }
    units |= {"kpa"} if "kn/m2" in units else set()
    if unit_key(_PUNCTUATION.sub("", _WORDS.sub("", after))) not in units:
        return f'shows "{after.strip()}" after the number'
    label = _PUNCTUATION.sub("", before)
    if unit_key(label) in units or _LABEL.fullmatch(label) or without_bar_signs(f"{label}1") == "1":
        return ""
    return f'shows "{before.strip()}" before the number'
