"""Fonts for a user's names in drawings. Matplotlib's own font has Greek, Cyrillic and Arabic, but no Chinese."""

from collections.abc import Iterator
from functools import cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

_OWN = "DejaVu Sans"
# Those of Windows, macOS and Linux, in that order. Any other installed font is tried after them.
_PREFERRED = (
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "SimSun", "MS Gothic", "Nirmala UI", "Leelawadee UI"),
    *("PingFang SC", "Hiragino Sans GB", "Hiragino Sans", "Apple SD Gothic Neo", "Arial Unicode MS"),
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "WenQuanYi Micro Hei", "Droid Sans Fallback"),
)
CODE_OPEN, CODE_CLOSE = "\u27e8", "\u27e9"


def make_legible(label: Text) -> None:
    """Gives a label the fonts that it needs. A character that no font has is written as its Unicode number."""
    text = label.get_text()
    if text.isascii():
        return
    families = {char: _family_with(char) for char in text if char.isprintable() and not char.isascii()}
    if others := [family for family in dict.fromkeys(families.values()) if family not in (_OWN, None)]:
        label.set_fontfamily([_OWN, *map(str, others)])
        # Many of these fonts have no bold.
        label.set_fontweight("normal")
    if codes := {
        ord(c): f"{CODE_OPEN}{ord(c):04X}{CODE_CLOSE}" for c, family in families.items() if not family
    }:
        label.set_text(text.translate(codes).replace(CODE_CLOSE + CODE_OPEN, " "))


@cache
def _family_with(char: str) -> str | None:
    return next((family for family, path in _fonts() if ord(char) in _characters(path)), None)


def _fonts() -> Iterator[tuple[str, str]]:
    """Families and their files. The PC's fonts are searched only once our own has failed."""
    yield _OWN, font_manager.findfont(_OWN)
    yield from _installed()


@cache
def _installed() -> list[tuple[str, str]]:
    manager = font_manager.fontManager
    paths = set(font_manager.findSystemFonts())
    # Matplotlib lists the fonts once, and misses one that is installed later.
    for path in sorted(paths - {font.fname for font in manager.ttflist}):
        try:
            manager.addfont(path)
        except (OSError, RuntimeError, NotImplementedError, ValueError):
            continue
    # A last-resort font claims every character, and draws a box for it.
    fonts = [
        f for f in manager.ttflist if f.fname in paths and "lastresort" not in f.name.lower().replace(" ", "")
    ]
    rank = {name: order for order, name in enumerate(_PREFERRED)}
    fonts.sort(key=lambda font: (rank.get(font.name, len(rank)), font.name, font.weight != 400, font.fname))
    first = {font.name: font.fname for font in reversed(fonts)}
    return list(reversed(first.items()))


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return frozenset()
    return frozenset(font.get_charmap()) if font.scalable else frozenset()
