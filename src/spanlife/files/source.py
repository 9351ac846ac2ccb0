"""A file, gzipped or not, is opened as bytes or as text in whichever encoding it was saved."""

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path
from typing import Any, BinaryIO

from spanlife.core.errors import InputError
from spanlife.files import limits

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class _Unpacked(io.RawIOBase):
    """A gzip file's content, cut off where it proves to be a bomb."""

    def __init__(self, path: Path, packed: BinaryIO) -> None:
        self._path, self._packed, self._size = path, packed, 0
        self._content = gzip.GzipFile(fileobj=packed)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._content.read(min(len(buffer), limits.MB))
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(
                f"{self._path}: the gzip file is damaged or cut short ({error}). Copy or pack it again."
            ) from None
        self._size += len(data)
        check_unpacked(self._path, self._packed.tell(), self._size, limits.MAX_FILE_BYTES)
        buffer[: len(data)] = data
        return len(data)

    def close(self) -> None:
        self._packed.close()
        super().close()


def check_unpacked(path: Path, packed: int, unpacked: int, largest: int) -> None:
    """Refuse content (sizes in bytes) that is too large, or out of all proportion to its file."""
    if unpacked > max(limits.FREE_UNPACKED_BYTES, limits.MAX_PACKING_RATIO * packed):
        raise InputError(
            f"{path}: unpacks to more than {limits.MAX_PACKING_RATIO} times its size, which is the limit. "
            "If you trust it, save its content as a plain text file."
        )
    if unpacked > largest:
        raise InputError(
            f"{path}: holds more than the limit of {largest // limits.MB:,} MB. Split it into several files."
        )


def open_binary(path: Path) -> BinaryIO:
    """The content of a plain or gzipped file. Gzipped content cannot seek: open it again instead."""
    try:
        size = path.stat().st_size
        check_unpacked(path, size, size, limits.MAX_FILE_BYTES)
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror}). Check its name and rights.") from None
    if file.peek(2)[:2] == b"\x1f\x8b":
        return io.BufferedReader(_Unpacked(path, file), 2**16)
    return file


def detect_encoding(start: bytes) -> str:
    """The encoding that a file's first bytes show: Unicode if they can be, else a Western code page."""
    for mark, name in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[:2000:2].count(0), start[1:2000:2].count(0)
    if max(even, odd) > len(start[:2000]) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(start)
    broken = text.count("\ufffd")
    if not broken or len(text) - len(text.encode("ascii", "ignore")) > 2 * broken:
        return "utf-8"
    return max(("cp1252", "cp850", "mac_roman"), key=lambda name: _western(start.decode(name, "replace")))


def _western(text: str) -> int:
    """How many characters are usual in Western European text, but for capitals within a word."""
    return len(re.findall(r"[äöüßéèêëàâáãçíîïóôõúû²³°×µ±·\xa0]|(?<![a-z])[ÄÖÜÉ]", text))


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("spanlife_windows", _as_windows)


def open_text(path: Path, encoding: str | None = None) -> io.TextIOWrapper:
    """The text of a plain or gzipped file, with every line end as ``\\n``.

    Stray bytes, as in a UTF-8 file to which a Windows program added lines, are read as cp1252.
    """
    with open_binary(path) as file:
        start = file.read(2**18)
    if encoding is None or any(start.startswith(mark) for mark, _ in _BYTE_ORDER_MARKS):
        encoding = detect_encoding(start)
    elif codecs.lookup(encoding).name in ("utf-16", "utf-32"):  # these need a byte-order mark
        encoding = codecs.lookup(encoding).name + ("-be" if start.startswith(b"\0") else "-le")
    return io.TextIOWrapper(open_binary(path), encoding, errors="spanlife_windows")
