"""Chooses the verdicts of a stock that the report has room for."""

from html import escape

from spanlife.core.table_spec import Row

#: A stock's ranking ends at this size, so that the report stays small enough to be mailed.
MOST_BYTES = 5_000_000
_MARKUP_BYTES = 300
_SHOWN_TEXTS = ("bridge", "detail", "reason", "basis", "accepted")


def ranked(verdicts: list[Row]) -> list[Row]:
    """The most urgent verdicts, as many as there is room for."""
    chosen, size = [], 0
    for row in sorted(verdicts, key=lambda row: row["rank"]):
        size += _MARKUP_BYTES + len(
            escape("".join(row[key] for key in _SHOWN_TEXTS)).encode(errors="replace")
        )
        if size > MOST_BYTES:
            break
        chosen.append(row)
    return chosen
