"""A case is what one life and one reliability index belong to."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self


@dataclass(frozen=True)
class Case:
    """One detail, under one source of cycles, on one curve, at one ADTT.

    The tables name the source in their column `traffic`. A source without trucks has no ADTT.
    """

    bridge: str
    detail: str
    source: str
    curve: str | None
    adtt: float | None

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> Self:
        """The case that a row of a result table belongs to."""
        return cls(row["bridge"], row["detail"], row["traffic"], row.get("curve"), row.get("adtt"))
