"""A fault is something wrong with the records, and what was done about it."""

import json
import re
from dataclasses import dataclass

from spanlife.core.caveat import Caveat, Severity


@dataclass(frozen=True)
class Fault:
    """`count` is of records, unless `fault` names periods or files; `action` is what was done about it."""

    fault: str
    count: int
    action: str
    detail: str = ""
    #: What the engineer is told, if the fault deserves more than its row in the table of faults.
    reported: Caveat | None = None

    @property
    def warning(self) -> str:
        """The text of what is reported; empty if nothing is."""
        return self.reported.text if self.reported else ""

    @property
    def caveat(self) -> bool:
        """Whether what is reported must accompany every life from this traffic."""
        return self.reported is not None and self.reported.severity != Severity.NOTE


def as_yaml(name: str) -> str:
    """Write a name from a file so that it can be pasted into a config, and stays that text there."""
    plain = re.fullmatch(r"\w[\w/]*", name) and not re.fullmatch(
        r"0.+|null|true|false|yes|no|on|off", name, re.I
    )
    return name if plain else json.dumps(name, ensure_ascii=False)


def some(items: list[str], most: int = 5) -> str:
    """Write the first few items of a list, and say how many more there are."""
    return "; ".join(items[:most]) + (f"; and {len(items) - most:,} more" if len(items) > most else "")
