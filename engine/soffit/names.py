"""The one rule by which users' names are matched: load cases, combinations, nodes, members, holes and columns.

Names with one `name_key` are one name. Names that only look alike are `near_misses`, which the caller must refuse,
because Soffit cannot tell whether the user meant one thing or two.

>>> spellings(["ULS1", "uls 01", "ULS2"])
{'ULS1': 'ULS1', 'uls 01': 'ULS1', 'ULS2': 'ULS2'}
>>> near_misses(["ULS1", "ULS2", "ULS_1", "W+x", "W-x", "1-12", "11-2"])
{'ULS_1': 'ULS1'}
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from soffit.errors import Problem

_PUNCTUATION = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-") | dict.fromkeys("\u2018\u2019\u2032", "'")
)
# These Greek capitals and Cyrillic letters are drawn as Latin letters are.
_GREEK = str.maketrans(
    "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7\u03bf",
    "ABEZHIKMNOPTYXo",
)
_CYRILLIC = str.maketrans(
    "\u0430\u0432\u0435\u043a\u043c\u043d\u043e\u0440\u0441\u0442\u0443\u0445\u0455\u0456\u0458",
    "abekmhopctyxsij",
)
# The zeros of a decimal part count, since 1.05G is not 1.5G.
_LEADING_ZEROS = re.compile(r"(?<!\d)(?<!\d[.,])0+(?=\d)")
_SEPARATORS = re.compile(r"[-_.,:;/#()\[\]]+")


class Mention(NamedTuple):
    """A name, and the cell of a table in which it stands."""

    name: str
    table: str
    row: int
    column: str

    def problem(self, message: str, other: "Mention | None" = None) -> Problem:
        return Problem(self.table, message, self.row, self.column, other=other[1:] if other else None)


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """A name without its letter case, its spaces, its Unicode form and the padding zeros of its numbers."""
    return _without_padding(_squeezed(name).casefold())


def spellings(names: Iterable[str]) -> dict[str, str]:
    """For each spelling, the first spelling of the same name, which is the one to show."""
    first: dict[str, str] = {}
    return {name: first.setdefault(name_key(name), name) for name in dict.fromkeys(names)}


def find_name(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is a spelling of, or None."""
    key = name_key(name)
    return next((other for other in known if name_key(other) == key), None)


def near_misses(names: Iterable[str]) -> dict[str, str]:
    """For each name that only looks like an earlier one, that earlier one. Both are first spellings."""
    seen: dict[tuple[int, str], str] = {}
    misses = {}
    for name in dict.fromkeys(spellings(names).values()):
        earlier = [seen.setdefault(look, name) for look in enumerate(_looks(name))]
        if other := next((other for other in earlier if other != name), None):
            misses[name] = other
    return misses


def near_miss_message(name: str, other: str, where: str = "") -> str:
    """Why a near miss is refused. `where` is the cell or row of the other name."""
    foreign = [
        letter for letter in name + other if (letter in name) != (letter in other) and not letter.isascii()
    ]
    hint = (
        f" ({foreign[0]} is the {unicodedata.name(foreign[0], 'other character').lower()})" if foreign else ""
    )
    return (
        f"'{name}' looks like '{other}'{f' in {where}' if where else ''}, but is spelt differently{hint}. "
        "Spell them alike if they are the same, or give them clearly different names"
    )


def mentions(names: Iterable[str], table: str, column: str) -> list[Mention]:
    return [Mention(str(name), table, row, column) for row, name in enumerate(names)]


def repeats(defined: Sequence[Mention], message: str) -> list[Problem]:
    """A problem for each name that is defined a second time. The name fills `message`."""
    first: dict[str, Mention] = {}
    found = []
    for each in defined:
        if (other := first.setdefault(name_key(each.name), each)) is not each:
            why = "" if each.name == other.name else f" ('{each.name}' and '{other.name}' are one name)"
            found.append(each.problem(message.format(each.name) + why, other))
    return found


def look_alikes(names: Sequence[Mention]) -> list[Problem]:
    """A problem for each near miss, where it is first mentioned."""
    first = {each.name: each for each in reversed(names)}
    return [
        first[name].problem(near_miss_message(name, other), first[other])
        for name, other in near_misses(each.name for each in names).items()
    ]


def clashes(defined: Sequence[Mention], used: Sequence[Mention], repeated: str) -> list[Problem]:
    """The `repeats` among the definitions, and the `look_alikes` among all the names."""
    return repeats(defined, repeated) + look_alikes([*defined, *used])


def fresh_names(prefix: str, taken: Iterable[str]) -> Iterator[str]:
    """Numbered names that cannot be mistaken for any of the user's."""
    looks = {look for name in taken for look in enumerate(_looks(name))}
    return (name for n in count(1) if looks.isdisjoint(enumerate(_looks(name := f"{prefix}{n}"))))


def _squeezed(name: str) -> str:
    text = unicodedata.normalize("NFKC", str(name)).translate(_PUNCTUATION)
    return "".join(letter for letter in text if not letter.isspace() and unicodedata.category(letter) != "Cf")


def _without_padding(text: str) -> str:
    return _LEADING_ZEROS.sub("", re.sub(r"^(\d+)[.,]0+$", r"\1", text))


@lru_cache(maxsize=8192)
def _looks(name: str) -> tuple[str, str]:
    """The name as it reads, and as it is drawn. C01 reads as C1 and is drawn as CO1, but those two are not alike."""
    text = _squeezed(name).translate(_GREEK)
    # A single letter I is an ordinary name beside a 1.
    drawn = re.sub(r"[lI](?![^\W\d_])", "1", text) if len(text) > 1 else text
    return _without_padding(_plain(text)), _plain(drawn).replace("o", "0")


def _plain(text: str) -> str:
    """The text in small Latin letters, without the accents of its words and the separators that carry no meaning."""
    text = text.casefold().translate(_CYRILLIC)
    text = re.sub(
        r"[^\W\d_]{3,}",
        lambda word: re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", word[0])),
        text,
    )

    def separator(match: re.Match[str]) -> str:
        before, after = text[: match.start()][-1:], text[match.end() :][:1]
        if before.isdigit() and after.isdigit():
            return "." if match[0] in ".," and after == "0" else "-"
        # At either end a dash is a sign, as in T-.
        return "-" if match[0] == "-" and not (before and after) else ""

    return _SEPARATORS.sub(separator, text)
