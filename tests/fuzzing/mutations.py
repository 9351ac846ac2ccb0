"""Seeded ways to spoil a sound file: as disks and cables do, and as people and spreadsheets do."""

import gzip
import io
import re
import zipfile

NUMBERS = (
    b"0 -0 -1 1 0.5 1e308 1e-320 1e99 -1e99 1e999 nan inf -inf .inf .nan 999999999 4294967296 1e18 "
    b"99999999999999999999999 1,5 1.234 1.2.3 00 0x10 1_0 10^400 2e6* >5 1970-01-01 9999-12-31 24:00:60"
).split()
NUMBERS += [b"9" * 5000, "٣".encode(), "²".encode()]
WORDS = (
    b"\" ' , ; | : # % * & ! ? - = [ ] { } ( ) < > \\ / << *a &a !!int !!set --- <a> </wim> &#0; <![CDATA[ "
    b"n/a #REF! Total run-out failure yes null MPa [kN] [%] N S R x lane time log min max"
).split()
WORDS += [
    b"",
    b" ",
    b"\t",
    b"\n",
    b"\r",
    b"\0",
    b"\xff",
    b"\xef\xbb\xbf",
    b"\xed\xa0\x80",
    "\u2028".encode(),
]
_NUMBER, _WORD = re.compile(rb"\d+(?:\.\d+)?"), re.compile(rb"[^\s,;|<>:\[\]{}]+")


def _replace(rng, content, pattern, choices):
    places = list(pattern.finditer(content))
    if not places:
        return content
    # The first few belong to the header, where a change reaches the most code.
    place = rng.choice(places[:15] if rng.random() < 0.3 else places)
    return content[: place.start()] + rng.choice(choices) + content[place.end() :]


def change_number(rng, content):
    return _replace(rng, content, _NUMBER, NUMBERS)


def change_word(rng, content):
    return _replace(rng, content, _WORD, rng.choice([WORDS, NUMBERS, _WORD.findall(content) or WORDS]))


def change_byte(rng, content):
    at = rng.randrange(len(content) + 1)
    return (
        content[:at]
        + bytes([rng.choice([rng.randrange(256), rng.choice(b"0123456789 -")])])
        + content[at + 1 :]
    )


def insert(rng, content):
    at = rng.randrange(len(content) + 1)
    return content[:at] + rng.choice(WORDS + NUMBERS[:-3]) * rng.choice([1, 1, 1, 2, 300]) + content[at:]


def cut(rng, content):
    at = rng.randrange(len(content) + 1)
    return content[:at] + content[at + rng.choice([1, 2, 10, 100, len(content)]) :]


def change_lines(rng, content):
    lines = content.split(b"\n")
    one, other = rng.randrange(len(lines)), rng.randrange(len(lines))
    lines[one : one + 1] = rng.choice([[], [lines[other]], [lines[one]] * 3, [lines[one] + lines[other]]])
    return b"\n".join(lines[: rng.choice([1, 2, 3, *[len(lines)] * 9])])


def change_column(rng, content):
    """Put the same value into one column of every row but the first, or of every row."""
    separator = max((b",", b";", b"\t", b"|"), key=content.count)
    rows = [line.split(separator) for line in content.split(b"\n")]
    column, value = rng.randrange(max(map(len, rows))), rng.choice(WORDS + NUMBERS[:-3])
    for row in rows[rng.choice([0, 1, 1, 1]) :]:
        if len(row) > max(column, 1):
            row[column] = value
    return b"\n".join(map(separator.join, rows))


CHANGES = (
    [change_number] * 3 + [change_word] * 2 + [change_column] * 2 + [change_byte, insert, cut, change_lines]
)


def spoil(rng, content):
    """Make one to four changes. A workbook is mostly changed within, or only its checksum would be tried."""
    if content.startswith(b"PK") and rng.random() < 0.8:
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
            for name in old.namelist():
                is_data = "sheet1" in name or ("Strings" in name and rng.random() < 0.3)
                new.writestr(name, spoil(rng, old.read(name)) if is_data else old.read(name))
        return packed.getvalue()
    is_binary = b"\0" in content
    for _ in range(rng.choice([1, 1, 2, 4])):
        content = (change_byte if is_binary and rng.random() < 0.9 else rng.choice(CHANGES))(rng, content)
    if rng.random() < 0.02:
        content = rng.choice([bytes, lambda packed: cut(rng, packed)])(gzip.compress(content, mtime=0))
    return content
