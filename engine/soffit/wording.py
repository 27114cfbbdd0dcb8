"""Names in messages."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int = 12) -> str:
    """The names with commas between them. A long list is cut short."""
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")
