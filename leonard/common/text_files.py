"""The one place where users' text files are decoded, and ours encoded."""

import codecs
import re
import unicodedata
from os import PathLike

from leonard.common.errors import InputError, LeonardError, LimitError
from leonard.common.limits import MAX_TEXT_BYTES
from leonard.common.warning_log import warn

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_BYTES = 4096
_SIGNATURE_CHARACTERS = 32  # within which every kind of movie has a control character
_STRAY_CONTROLS = 4  # so few further on are a flaw in a text, which its reader can point to
_XML_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_END_OF_FILE = "\x1a"  # which DOS tools append
# Read as Windows-1252, other scripts come out as runs of accented letters, and other Latin code
# pages as symbols inside words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{3}|\ufffd"
    r"|[^\W\d_][\xa1-\xa9\xaf\xb1-\xb3\xb6\xb8\xb9\xbc-\xbf\u0192\u201a\u201e\u2020\u2021][^\W\d_]"
)


def read_text(path: str | PathLike[str], error: type[LeonardError] = InputError) -> str:
    """The file's text: no byte-order mark, line feeds to end lines, and accents composed."""
    text = _decode(_read_bytes(path, MAX_TEXT_BYTES, error), path, error)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise error("this is not a text file: it holds a NUL character", path, line)
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text) if "\r\r" in text else _unix_lines(text)
    return composed(text.lstrip("\ufeff").rstrip(_END_OF_FILE))


def encode(text: str, encoding: str = "utf-8") -> bytes:
    """What the encoding lacks, or a file name that is in none, is spelt out."""
    return text.encode(encoding, "backslashreplace")


def composed(text: str) -> str:
    """macOS spells an accented letter as two characters, which must not make another name."""
    return unicodedata.normalize("NFC", text)


def is_text(head: bytes) -> bool:
    """Whether a file that begins with these bytes is text in some encoding."""
    text = head.decode(_marked_encoding(head) or "latin-1", "ignore")
    if _CONTROL.search(text, 0, _SIGNATURE_CHARACTERS):
        return False
    return len(_CONTROL.findall(text)) <= _STRAY_CONTROLS


def describe_os_error(failure: OSError | ValueError) -> str:
    """The cause alone, in the style of our other messages."""
    if isinstance(failure, FileNotFoundError):
        return "no such file or folder"
    if isinstance(failure, IsADirectoryError):
        return "this is a folder, not a file"
    cause = getattr(failure, "strerror", None) or str(failure)
    return cause[:1].lower() + cause[1:]


def _unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: str | PathLike[str], most: int, error: type[LeonardError]) -> bytes:
    chunks, size = [], 0
    try:
        with open(path, "rb") as file:
            while size <= most and (chunk := file.read(2**18)):
                chunks.append(chunk)
                size += len(chunk)
    except (OSError, ValueError) as failure:
        raise error(describe_os_error(failure), path) from None
    if size > most:
        size_limit = f"{most // 2**20} MB of text (MAX_TEXT_BYTES)"
        cause = f"the file is beyond the limit of {size_limit}; split it into several files"
        raise LimitError(cause, path)
    return b"".join(chunks)


def _marked_encoding(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:_SAMPLE_BYTES:2], data[1:_SAMPLE_BYTES:2]
    for low, high, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


def _decode(data: bytes, path: str | PathLike[str], error: type[LeonardError]) -> str:
    marked = _marked_encoding(data)
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError as failure:
        if marked:
            line = data[: failure.start].decode(marked, "replace").count("\n") + 1
            cause = f"the file starts as {marked.upper()} but is damaged here"
            raise error(cause, path, line) from None
        first_bad = failure.start
    if not is_text(data[:_SAMPLE_BYTES]):
        raise error("this is not a text file", path)
    return _as_declared(data) or _as_western(data, first_bad, path, error)


def _as_declared(data: bytes) -> str | None:
    declared = _XML_ENCODING.match(data)
    try:
        return data.decode(declared[1].decode()) if declared else None
    except (LookupError, ValueError):
        return None


def _as_western(
    data: bytes, first_bad: int, path: str | PathLike[str], error: type[LeonardError]
) -> str:
    """Windows-1252, the usual code page, unless the result shows that it is another."""
    text = data.decode("cp1252", "replace")
    line = len(text[: first_bad + 1].splitlines())
    if _NOT_WESTERN.search(text) or not data.decode("utf-8", "ignore").isascii():
        cause = "the encoding is not UTF-8, and its code page cannot be told; save it as UTF-8"
        raise error(cause, path, line)
    before = re.split(r"[^\w]", text[max(first_bad - 30, 0) : first_bad])[-1]
    after = re.split(r"[^\w]", text[first_bad + 1 : first_bad + 30])[0]
    word = before + text[first_bad] + after
    warn(
        f"{path}:{line}: not UTF-8, so read as Windows-1252; "
        f"if {word!r} is misspelt, save the file as UTF-8"
    )
    return text
