"""What a cell holds: a number, however it is spelled, a gap, or something else."""

import math
import re
import unicodedata
from datetime import timedelta
from typing import Any

import numpy as np

GAPS = {"", "-", "?", "na", "n/a", "nan", "null", "none"}
UNCOMPUTED = "=?"  # stands for a formula whose result was never saved
LONGEST = 1100  # characters; enough for any float written out in full
_SPELLINGS = {
    point: rf"[+-]?(([1-9]\d{{0,2}}([{group} '\u2019]\d{{3}})+|\d+)([{point}]\d*)?|[{point}]\d+)"
    r"([eE][+-]?\d+)?"
    for point, group in (".,", ",.")
}
_HEXADECIMAL = r"(?i)[+-]?0x[\da-f](\.[\da-f]*)?p(-\d{1,4}|\+?(\d{1,3}|10[01]\d))"  # as C's %a
# Digits with a currency, a unit or a key are not read, but they do show a column of quantities.
_QUANTITY = (
    r"[^\w\s]{0,2} ?\d[\d.,' ]*+ ?[A-Za-z%/\u20ac$\u00a3]{0,8}\)?|\d+/\d+"
    r"|.*(?i:weight|capacity)\W{1,4}\d.*|" + re.escape(UNCOMPUTED)
)


def parse_number(text: str, decimal: str) -> int | float | None:
    if len(text) > LONGEST:
        return None
    # NFKC mends full-width digits and no-break spaces, but would make a superscript a digit.
    if not text.isascii() and all(unicodedata.category(each) != "No" for each in text):
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    if re.fullmatch(_SPELLINGS[decimal], text, re.A):
        text = re.sub(rf"[^\deE{decimal}+-]", "", text).replace(decimal, ".")
        return int(text) if text.lstrip("+-").isdigit() else float(text)
    if re.fullmatch(r"(?i)[+-]?(inf|infinity|\u221e)", text, re.A):
        return -math.inf if text[0] == "-" else math.inf
    return float.fromhex(text) if re.fullmatch(_HEXADECIMAL, text, re.A) else None


def is_number(text: str) -> bool:
    return parse_number(text, ".") is not None or parse_number(text, ",") is not None


def is_quantity(cell: Any) -> bool:
    if isinstance(cell, str):
        return is_number(cell) or (len(cell) < 50 and re.fullmatch(_QUANTITY, cell) is not None)
    number = hasattr(cell, "__float__") or isinstance(cell, timedelta)
    return number and not isinstance(cell, bool | np.bool_ | np.datetime64)


def is_missing(cell: Any) -> bool:
    """Whether this is what programs write in place of a number, such as NA or #DIV/0!."""
    if isinstance(cell, str):
        return cell.lower() in GAPS or (cell[0] == "#" and cell[1:2].isupper() and cell.isupper())
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def numeric_share(cells: Any) -> float:
    """The share of some cells that are quantities, judged on an even sample."""
    sample = [cell for cell in cells[:: len(cells) // 200 + 1] if not is_missing(cell)]
    if not sample:  # mostly gaps: any number among them counts, and so does the word NaN
        return float(any(str(cell).lower() == "nan" or is_quantity(cell) for cell in cells))
    votes = [cell for cell in sample if is_quantity(cell)]
    return len(votes) / len(sample) if all(isinstance(cell, str) for cell in votes) else 1


def is_numeric(cells: Any) -> bool:
    return numeric_share(cells) >= 0.5


def shown(cell: Any) -> str:
    """Quote a name or a piece of a file for a one-line message."""
    return repr(cell[:37] + "..." if isinstance(cell, str) and len(cell) > 40 else cell)
