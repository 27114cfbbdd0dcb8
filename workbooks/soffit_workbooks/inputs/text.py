"""Text as people type and save it: the one place that cleans words and reads numbers from them."""

import re
import unicodedata

_MINUS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"))
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]*?)(e[+-]?[0-9]+)?", re.IGNORECASE)
_UNIT_IN_BRACKETS = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]")

_BAR_SIGNS = re.compile(r"[øφϕ⌀∅]|\bdia\b\.?|\b(?:[htb]|dia)(?= ?[0-9])|(?<![a-z])mm\b", re.IGNORECASE)


def tidy(text: str) -> str:
    """Without invisible characters, and with each run of any kind of space as one plain space."""
    return " ".join(text.translate(_INVISIBLE).split())


def key(value: object) -> str:
    """What two spellings of one label share: case, spacing, dashes and superscripts are ignored."""
    text = "" if value is None else tidy(unicodedata.normalize("NFKC", str(value))).translate(_MINUS)
    return re.sub(r"[\s_-]+", "", text).casefold()


def unit_key(unit: object) -> str:
    """What two spellings of one unit share."""
    plain = re.sub(r"[\[\]()^·*.]", "", key(unit))
    return {"n/mm2": "mpa", "°": "deg", "degrees": "deg"}.get(plain, plain)


def without_bar_signs(text: str) -> str:
    """Bar sizes such as Ø10, H10 or 10 mm as plain numbers. R10 is left, since that bar is not ribbed."""
    return tidy(_BAR_SIGNS.sub(" ", tidy(text)))


def split_unit(label: str) -> tuple[str, str | None]:
    """A heading such as `x [mm]` as its name and unit."""
    match = _UNIT_IN_BRACKETS.fullmatch(tidy(label))
    return (match[1], match[2]) if match else (tidy(label), None)


def readings(text: str, decimal: str | None = None) -> tuple[float, ...]:
    """Every number that the text can mean: none, one, or two where `1,234` has either kind of comma.

    `decimal` is the decimal mark, where the source is known to use one.
    """
    match = _NUMBER.fullmatch(tidy(text).translate(_MINUS).replace("\u2019", "'"))
    if not match:
        return ()
    sign, digits, exponent = match[1], match[2].strip(), match[3] or ""
    found = []
    for mark in decimal or ".,":
        whole, _, fraction = digits.partition(mark)
        if not re.fullmatch(r"[0-9]*", fraction) or not (whole or fraction):
            continue
        grouped = not exponent and re.fullmatch(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*", whole)
        if grouped or re.fullmatch(r"[0-9]*", whole):
            found.append(float(f"{sign}0{re.sub(r'[^0-9]', '', whole)}.{fraction}{exponent}"))
    return tuple(sorted(set(found), key=abs))
