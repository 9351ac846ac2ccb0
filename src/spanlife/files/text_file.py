"""A text file's lines are read in blocks, within the limits."""

import re
from collections.abc import Iterator
from pathlib import Path

from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.source import open_text

BLOCK_CHARACTERS = 4_000_000
_NOT_TABLES = {
    r"%PDF": "a PDF",
    r"\s*<(?:!doctype|html|table|\?xml|meta)": "HTML or XML",
    r"\{\\rtf": "a word processor's text",
    r"version https://git-lfs": "a Git LFS pointer to a file that was not fetched",
}
#: Text has hardly any control characters. Packed or binary content has about one in ten.
_CONTROL_SHARE = 0.02


def encoding_of(path: Path, encoding: str | None) -> str:
    """The file's encoding. Refuses content that is plainly no table."""
    with open_text(path, encoding) as file:
        start = file.read(200)
        for sign, kind in _NOT_TABLES.items():
            if re.match(sign, start, re.IGNORECASE):
                raise InputError(f"{path}: is {kind}, not a table. Save the table as .xlsx or CSV.")
        return file.encoding


def blocks(
    path: Path, encoding: str | None, skip: int = 0, size: int | None = None
) -> Iterator[tuple[int, str]]:
    """The number of the first line and the text of each block of whole lines, after `skip` lines."""
    longest = limits.MAX_LINE_CHARACTERS
    with open_text(path, encoding) as file:
        for _ in range(skip):
            if not file.readline(longest + 1):
                return
        number = skip + 1
        while text := file.read(size or BLOCK_CHARACTERS):
            text += file.readline(longest + 1)
            for _ in range(50 * (text.count('"') % 2)):  # a quoted cell may go on in the next lines
                text += (line := file.readline(longest + 1))
                if line.count('"') % 2:
                    break
            _check_line_lengths(path, text, number)
            yield number, _without_zero_bytes(path, text.rstrip("\0\x1a"), number)
            number += text.count("\n")


def _check_line_lengths(path: Path, text: str, number: int) -> None:
    start, longest = 0, limits.MAX_LINE_CHARACTERS
    while len(text) - start > longest:
        end = text.rfind("\n", start, start + longest + 1)
        if end < 0:
            line = number + text.count("\n", 0, start)
            raise InputError(
                f"{path}, row {line}: is longer than the limit of {longest:,} characters. Check its line "
                "ends."
            )
        start = end + 1


def _without_zero_bytes(path: Path, text: str, number: int) -> str:
    """Some programs end a cell with one zero byte. Any others stand for lost text, and spoil their cell."""
    if "\0" not in text:
        return text
    controls = len(re.findall(r"\x00+|[\x01-\x08\x0e-\x1f]", text))
    text, ends = re.subn(r'(?m)(?<=[^\x00\n])\x00(?="?(?:[,;\t|]|$))', "", text)
    if controls - ends > 2 + _CONTROL_SHARE * len(text):
        line = number + text.count("\n", 0, max(text.find("\0"), 0))
        raise InputError(
            f"{path}, row {line}: holds zero bytes, so the file is damaged or is not text. "
            "Save it again as CSV or .xlsx."
        )
    return re.sub(r"\x00+", "\ufffd", text)


def first_lines(path: Path, encoding: str | None, count: int) -> list[str]:
    lines: list[str] = []
    size = 0
    for _, text in blocks(path, encoding, size=50_000):
        lines += text.removesuffix("\n").split("\n")
        size += len(text)
        if len(lines) >= count or size > limits.MAX_LINE_CHARACTERS:
            break
    return lines[:count]


def check_whole(path: Path, encoding: str | None) -> None:
    """Refuse a file that is too large to be read whole, before any of it is parsed."""
    size = 0
    for number, text in blocks(path, encoding):
        size += len(text)
        if size > limits.MAX_TABLE_CHARACTERS or number + text.count("\n") > limits.MAX_ROWS:
            raise InputError(
                f"{path}: passes the limit of {limits.MAX_ROWS:,} rows or {limits.MAX_TABLE_CHARACTERS:,} "
                "characters for such a table. Check that it is the right file, or split it."
            )
