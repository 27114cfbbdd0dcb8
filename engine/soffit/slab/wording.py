"""Names in messages."""

from collections.abc import Sequence


def listed(names: Sequence[str], most: int = 12) -> str:
    """The names with commas between them. A long list is cut short."""
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)
