"""Names as text that is safe to show."""

import unicodedata

_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in Persian and Indic scripts


def printable(name: object) -> str:
    """`str(name)`, with escapes for whatever could steer a terminal, break a line or hide."""
    text = str(name)
    return text if text.isprintable() else "".join(map(_character, text))


def _character(each: str) -> str:
    if each.isprintable() or each in _JOINERS or unicodedata.category(each) == "Zs":
        return each
    return each.encode("unicode_escape").decode()


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"
