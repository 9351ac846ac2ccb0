"""Dates and times of day, in their usual spellings, become milliseconds on the file's own clock."""

import datetime
import math
import re
from collections.abc import Iterable
from functools import lru_cache

from spanlife.files.cells import Cell, as_text, fold

DAY = 86_400_000
ORDERS = ("dmy", "mdy", "ymd")
_EXCEL_EPOCH = 25_569  # 1 January 1970 in Excel's days
#: A bare number is a date within these spans, which do not overlap: about 1955 to 2119 in Excel's days,
#: 1982 to 2096 in Unix seconds, and 1982 to 2030 in Unix milliseconds.
_EXCEL_DAYS, _UNIX_SECONDS, _UNIX_MILLISECONDS = (20_000, 80_000), (4e8, 4e9), (4e11, 1.9e12)
_MONTH_NAMES = (
    "january januar januari janvier janeiro janner",
    "february februar februari fevrier fevereiro",
    "march marz maerz mrz maart mrt mars marco",
    "april avril abril",
    "may mai mei maio",
    "june juni juin junho",
    "july juli juillet julho",
    "august augustus aout agosto",
    "september septembre setembro",
    "october oktober octobre outubro",
    "november novembre novembro",
    "december dezember decembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, 5, None)
    if name[:length] != "jui"
}
_FILLERS = re.compile(
    r"st|nd|rd|th|er|de|of|at|um|om|a|as|t|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so"
)
_HOUR = re.compile(r"(.*?)(?:^|[\sT_,-]+)(\d\d?)")
_AFTER_HOUR = re.compile(
    r"(\d\d?)(?::(\d\d?)(?:[.,:](\d+))?)?\s*(?:([ap])\.?m\.?|uhr|h)?\s*"
    r"(?:(z|utc|gmt)|(?:utc|gmt)?([-+])(\d\d):?(\d\d)?|[a-z]{2,3}t|mes?z)?(?:\s+(\d{4}))?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"((?:19|20)\d{6})[T_ -]?(\d\d)(\d\d)(?:(\d\d)[.,]?(\d*))?Z?")
_WITHOUT_COLONS = re.compile(
    r"((?:\w+[-/. ]\w+[-/. ]\d+[-T_ ]+)?)(\d\d?)[-.hu](\d\d)(?:[-.m](\d\d)s?(?:[-.,](\d+))?)?"
)

#: The text of the date, the ms since midnight (since 1970 if there is no text), and any offset from UTC.
Stamp = tuple[str | None, float, int | None]


@lru_cache(maxsize=2**14)
def _date_and_hour(head: str) -> tuple[str, int] | None:
    found = _HOUR.fullmatch(head) if len(head) < 80 else None
    return (found[1], int(found[2])) if found else None


def stamp(cell: Cell, time_only: bool = False) -> Stamp:
    counted = None if isinstance(cell, str) and ":" in cell else _from_number(cell, time_only)
    return _split_stamp(as_text(cell), time_only) if counted is None else (None, counted, None)


def _split_stamp(text: str, time_only: bool = False) -> Stamp:
    """Take the time of day off a date. It is 0 if there is none, and NaN if it is faulty."""
    head, colon, tail = text.partition(":")
    if not colon:
        if time_only and text.isdigit() and 3 <= len(text) <= 6:
            text = text.zfill(6 if len(text) > 4 else 4)
            return _split_stamp(f"{text[:2]}:{text[2:4]}:{text[4:] or 0}")
        found = _COMPACT.fullmatch(text) or _WITHOUT_COLONS.fullmatch(text)
        if not found or not (found[1] or time_only):
            return text, math.nan if time_only else 0, None
        head, tail = f"{found[1]} {found[2]}", f"{found[3]}:{found[4] or 0}.{found[5] or 0}"
    before, after = _date_and_hour(head), _AFTER_HOUR.fullmatch(tail)
    if not before or not after:
        return text, math.nan, None
    (date, hour), (minute, second, fraction, half, utc, sign, hours, minutes, year) = before, after.groups()
    if half and hour <= 12:
        hour = hour % 12 + (12 if half in "pP" else 0)
    clock = hour * 3_600_000 + int(minute) * 60_000 + int(second or 0) * 1000
    clock += int(fraction[:3].ljust(3, "0")) if fraction else 0
    valid = clock <= DAY and int(minute) < 60 and int(second or 0) <= 60
    offset = int(f"{sign}1") * (int(hours) * 60 + int(minutes or 0)) * 60_000 if sign else 0 if utc else None
    return f"{date} {year}" if year else date, clock if valid else math.nan, offset


@lru_cache(maxsize=2**14)
def date_readings(text: str) -> dict[str, float]:
    """Milliseconds since 1970, for each order of day, month and year in which `text` is a date."""
    words = [word for word in fold(text[:80]).split() if not _FILLERS.fullmatch(word)]
    if len(words) == 1 and len(words[0]) == 8:
        digits = words[0]
        splits = {"ymd": [digits[:4], digits[4:6], digits[6:]]}
        splits |= dict.fromkeys(("dmy", "mdy"), [digits[:2], digits[2:4], digits[4:]])  # noqa: RUF024
    else:
        splits = dict.fromkeys(ORDERS, words) if len(words) == 3 else {}
    found = {}
    for order, parts in splits.items():
        day, month, year = (parts[order.index(letter)] for letter in "dmy")
        if len(year) in (2, 4) and len(day) <= 2:
            try:
                full_year = int(year) if len(year) == 4 else (int(year) + 30) % 100 + 1970
                date = datetime.date(full_year, _MONTHS.get(month) or int(month), int(day))
            except (ValueError, OverflowError):
                continue
            if 1900 <= full_year < 2200:
                found[order] = float((date - datetime.date(1970, 1, 1)).days * DAY)
    return found


def possible_orders(dates: Iterable[str]) -> list[str]:
    """The orders that read the most of these dates. One order is left if they all agree."""
    texts = list(filter(is_ambiguous, set(dates)))
    votes = {order: sum(order in date_readings(text) for text in texts) for order in ORDERS}
    orders = [order for order in ORDERS if votes[order] == max(votes.values())]
    if "ymd" in orders and len(orders) > 1:  # a two-digit year: it is the end that changes less
        firsts, lasts = ({re.findall(r"\d+", text)[end] for text in texts} for end in (0, -1))
        orders = ["ymd"] if len(firsts) < len(lasts) > 2 else orders[:-1]
    if "dmy" in orders and all(re.fullmatch(r"\d+\. ?\d+\. ?\d+", text) for text in texts):
        return ["dmy"]
    same = all(len({date_readings(text).get(order) for order in orders}) == 1 for text in texts)
    return orders[:1] if same else orders


def midnight(text: str, order: str) -> float:
    found = date_readings(text)
    return next(iter(found.values())) if _is_certain(text) else found.get(order, math.nan)


def is_ambiguous(text: str) -> bool:
    """Whether this is a date whose meaning depends on the file's order of day, month and year."""
    return bool(date_readings(text)) and not _is_certain(text)


def _is_certain(text: str) -> bool:
    return len(date_readings(text)) == 1 and bool(re.search(r"^\d{4}|[^\W\d]{3}.*\d{4}", text))


def _from_number(cell: Cell, time_only: bool = False) -> float | None:
    """Excel's days, or Unix seconds or milliseconds; None if the cell is no such number."""
    if isinstance(cell, str) and not re.fullmatch(r"\d{5,13}(?:[.,]\d+)?|0[.,]\d+", cell):
        return None
    value = float(cell.replace(",", ".")) if isinstance(cell, str) else cell
    if time_only:
        return round(value * DAY) if 0 <= value < 1 else None
    if _EXCEL_DAYS[0] < value < _EXCEL_DAYS[1]:
        return round((value - _EXCEL_EPOCH) * DAY)
    if _UNIX_SECONDS[0] < value < _UNIX_SECONDS[1]:
        return round(value * 1000)
    return round(value) if _UNIX_MILLISECONDS[0] < value < _UNIX_MILLISECONDS[1] else None
