"""Text files, in whichever encoding they were saved."""

import codecs
import re
from pathlib import Path

from wsnlab.core.errors import InputError

MAX_BYTES = 100_000_000

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Western languages have accents here and there. Other scripts fill whole words with bytes past ASCII.
_NOT_WESTERN = re.compile("[\udc80-\udcff][^\x00-\x7f]{2}|[^\x00-\x7f]{2}[\udc80-\udcff]")


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with no byte-order mark and with "\\n" for line ends.

    UTF-8, UTF-16, UTF-32 and the Western Windows code page are recognised. Any other needs `encoding`.
    """
    text = _decode(read_bytes(path), path, encoding)
    if foreign := _NOT_WESTERN.search(text):
        line = text.count("\n", 0, foreign.start()) + 1
        raise InputError(f"{path}, line {line}: the text is in an unknown code page; save the file as UTF-8")
    return _as_western(text)


def read_text_noting_guess(path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    """As `read_text`, for data whose numbers any code page keeps: a guess is noted and never refused."""
    text = _decode(read_bytes(path), path, encoding)
    if not _STRAY_BYTE.search(text):
        return text, []
    note = f"{path.name} is not UTF-8, so it was read as Windows-1252. If names look wrong, give --encoding."
    return _as_western(text), [note]


def read_bytes(path: Path, count: int = MAX_BYTES) -> bytes:
    """Up to `count` bytes of a file that is within the size limit."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file")
        if (size := path.stat().st_size) > MAX_BYTES:
            raise InputError(f"{path} has {size / 1e6:,.1f} MB; the limit is {MAX_BYTES // 10**6} MB")
        with path.open("rb") as file:
            data = file.read(count + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:  # a pipe states no size
        raise InputError(f"{path} is over the limit of {MAX_BYTES // 10**6} MB")
    return data[:count]


def _decode(data: bytes, path: Path, encoding: str | None) -> str:
    """Where the encoding is neither marked nor given, bytes that are not UTF-8 become lone surrogates."""
    encoding = _marked_encoding(data) or encoding
    try:
        text = data.decode(encoding) if encoding else data.decode("utf-8", "surrogateescape")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; examples are utf-8, cp1251, gbk and shift_jis") from None
    except UnicodeError as error:
        where = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(f"{path} is not valid {encoding}{where}; save the file as UTF-8") from None
    if len(re.findall("[\x00-\x08\x0e-\x1a]", text[:4096])) > 2 + len(text[:4096]) // 30:
        raise InputError(f"{path} is not a text file")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows by the zero in every other byte.
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) <= len(letters) / 20:
            return encoding
    return None


def _as_western(text: str) -> str:
    def letter(stray: re.Match[str]) -> str:
        byte = ord(stray[0]) - 0xDC00
        return bytes([byte]).decode("cp1252", "ignore") or chr(byte)

    return _STRAY_BYTE.sub(letter, text)
