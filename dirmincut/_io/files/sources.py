"""From a path or an open file to its content: unpacked, and as UTF-8 with LF line ends."""

import bz2
import gzip
import importlib
import io
import lzma
import os
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import charset_normalizer

from ..columns.contents import shown

# Beyond FREE_BYTES, a file may unpack to MAX_EXPANSION times its size.
FREE_BYTES, MAX_EXPANSION = 2**24, 200
_STREAMS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh[1-9]1AY": bz2, b"\xfd7zXZ": lzma}
_BESIDE_THE_GRAPH = r"(?i)(.*/)?(\..*|read_?me.*|licen[cs]e.*|)"
# The documented encodings, by rank. Names are no prose, so how natural they look must not count:
# the library's own `best()` takes the UTF-8 row `é,€,48` for UTF-16.
_ENCODINGS = {"utf_8": 0, "cp1252": 1} | {
    f"utf_{bits}{order}": 2 for bits in (16, 32) for order in ("", "_le", "_be")
}


def load(source: Any) -> tuple[bytes | str, str, int]:
    """The unpacked content, the name of the file that it came from, and its limit in bytes."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return load(file)
    if not hasattr(source, "read"):
        raise TypeError(f"path must be a path or an open file, not {type(source).__name__}")
    start, name = source.read(2**20), str(getattr(source, "name", ""))
    data = start[:0].join([start, *iter(lambda: source.read(2**20), start[:0])] if start else [])
    limit = max(FREE_BYTES, MAX_EXPANSION * len(data))
    if isinstance(data, str):
        return data, name, limit
    for magic, module in _STREAMS.items():
        if re.match(magic, data):
            unpacked = io.BytesIO()
            with refusing_damage(module.__name__), module.open(io.BytesIO(data)) as stream:
                while unpacked.tell() <= limit and unpacked.write(stream.read(2**20)):
                    pass
            check_unpacked(unpacked.tell(), limit)
            return unpacked.getvalue(), re.sub(r"(?i)\.(gz|bz2|xz)$", "", name), limit
    names = members(data, limit)
    if not names or {"format.npy", "[Content_Types].xml"}.intersection(names):  # npz and xlsx
        return data, name, limit
    if "content.xml" in names:
        raise ValueError("unknown format: the file is OpenDocument; save it as xlsx or CSV")
    if len(names) > 1:
        raise ValueError(f"the zip archive holds several files, such as {names[:3]}; unpack one")
    with refusing_damage("zip"):
        return zipfile.ZipFile(io.BytesIO(data)).read(names[0]), names[0], limit


def members(data: bytes, limit: int) -> list[str]:
    """The files of a zip archive, if it is one. Python reads no more of each than it declares."""
    if not data.startswith(b"PK\x03\x04"):
        return []
    with refusing_damage("zip or spreadsheet"):
        files = zipfile.ZipFile(io.BytesIO(data)).infolist()
    check_unpacked(sum(file.file_size for file in files), limit)
    if any(file.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for file in files):
        raise ValueError("the zip archive is packed by a method other than deflate; unpack it")
    return [file.filename for file in files if not re.fullmatch(_BESIDE_THE_GRAPH, file.filename)]


def check_unpacked(size: int, limit: int) -> None:
    if size > limit:
        raise ValueError(
            f"the file expands beyond the limit of {MAX_EXPANSION} times its size; "
            "if you trust it, save it unpacked first"
        )


@contextmanager
def refusing_damage(kind: str) -> Iterator[None]:
    """Libraries report a bad file by exceptions of every type."""
    try:
        yield
    except Exception as error:
        raise ValueError(f"the {kind} data is damaged, cut short or unsupported: {error}") from None


def library(module: str, kind: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"reading {kind} needs {package}: pip install {package}") from error


def decode(content: bytes | str, encoding: str | None) -> tuple[bytes, str]:
    """As UTF-8, and the name of the encoding that it had. An open text file has none."""
    if isinstance(content, str):
        if encoding is not None:
            raise ValueError(f"encoding={encoding!r} is for bytes, but the file is open as text")
        return as_utf8(content), ""
    if encoding is not None:
        try:
            return as_utf8(content.decode(encoding)), encoding
        except (LookupError, UnicodeError) as error:
            raise ValueError(f"encoding={encoding!r} does not fit the file: {error}") from None
    # Only the NULs of a wider encoding make 16 bytes as messy as the threshold.
    matches = charset_normalizer.from_bytes(
        content, 1, 16, threshold=3.0, cp_isolation=list(_ENCODINGS), preemptive_behaviour=False
    )
    fitting = (each for match in matches for each in (match, *match.submatch))
    match = min(fitting, key=lambda each: _ENCODINGS.get(each.encoding, 0), default=None)
    if match is None:
        raise ValueError(
            "unknown format: the file is not text in UTF-8, -16, -32 or Windows-1252; "
            "if it is in another encoding, pass encoding=..."
        )
    data = as_utf8(text := str(match))
    if match.encoding != "cp1252":
        return data, match.encoding.upper().replace("_", "-")
    at = next((each.start() for each in re.finditer(r"[^\0-\x7f]", text)), 0)
    word = text[max(at - 10, 0) : at].rpartition("\n")[2] + text[at : at + 10].partition("\n")[0]
    warnings.warn(
        f"the file is not UTF-8, so it is read as Windows-1252 (cp1252), with {shown(word)} in it; "
        "if that is garbled, save it all in one encoding, and name that with encoding=...",
        stacklevel=4,
    )
    return data, "Windows-1252"


def as_utf8(content: str) -> bytes:
    if "\0" in content:
        line = content.count("\n", 0, content.index("\0")) + 1
        raise ValueError(f"unknown format: line {line} has a NUL byte, so this is not text")
    # Files that were joined together have byte-order marks in the middle too.
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    return newlines.decode(content.replace("\ufeff", ""), True).encode()
