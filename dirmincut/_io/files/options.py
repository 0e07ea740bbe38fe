"""What every reader takes."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..columns.roles import Columns


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph`, checked."""

    weight: str | int | None  # or False
    tail: str | int | None
    head: str | int | None
    header: bool | None
    delimiter: str | None
    decimal: str | None
    sheet: str | int | None
    encoding: str | None

    def weight_field(self, names: Sequence[str], default: int | None) -> int | None:
        """In a format that defines its fields."""
        if self.weight is None or self.weight is False:
            return default if self.weight is None else None
        return Columns(names).find("weight", self.weight)
