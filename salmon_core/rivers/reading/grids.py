"""From the bytes of a text file or a workbook to rows of cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading import limits
from salmon_core.rivers.reading.headers import is_known
from salmon_core.rivers.reading.workbooks import read_workbook
from salmon_core.rivers.schema.spec import Cell

HEADER_SEARCH_ROWS = 50
_DELIMITERS = "\t;,| "
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Grid:
    name: str  # of the sheet, or of a text file without its extension
    label: str  # how messages refer to it
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""  # none in a workbook


def read_grids(name: str, content: bytes) -> list[Grid]:
    """The sheets of a file, recognised by its content and not by its extension."""
    limits.check_size(name, len(content), limits.FILE_BYTES)
    if content.startswith(b"PK\x03\x04"):
        return [
            Grid(title, f"{name} [{title}]", rows) for title, rows in read_workbook(name, content)
        ]
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            _(
                "{file} is an old or password-protected Excel file. Save it as .xlsx or CSV.",
                file=name,
            )
        )
    return [_text_grid(name, decode(name, content))]


def decode(name: str, content: bytes) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with Unix line ends."""
    for encoding in _encodings(content):
        try:
            text = _decode_mixed(content) if encoding == "mixed" else content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            text = unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a"))
            return re.sub(r"\r+\n?", lambda end: "\n" * _line_ends(end[0]), text)
    raise InputError(
        _("{file} is neither text nor a workbook. Save it as CSV (UTF-8) or .xlsx.", file=name)
    )


def _decode_mixed(content: bytes) -> str:
    """Windows-1252; or UTF-8 with a few such bytes, as when two files were pasted together."""
    text = content.decode("utf-8", "surrogateescape")
    strays = re.findall("[\udc80-\udcff]", text)
    if 2 * len(strays) > len(re.findall("[^\0-\x7f]", text)):
        return content.decode("cp1252")
    bytes_left = {ord(stray): bytes([ord(stray) & 0xFF]).decode("cp1252") for stray in set(strays)}
    return text.translate(bytes_left)


def _line_ends(run: str) -> int:
    return 1 if run.endswith("\n") else len(run)


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    return ["utf-8", "mixed"]


def _text_grid(name: str, text: str) -> Grid:
    limits.check_shape(name, text.count("\n"), 0)
    declared = re.match(r'"?sep=(.)"?\n', text)  # Excel's own hint
    if declared:
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = max(_DELIMITERS, key=lambda option: _plausibility(text[:100_000], option))
    limits.check_shape(name, 0, 0, text.count(delimiter))
    rows: list[list[str]] = []
    try:
        rows.extend(_split(text, delimiter))
    except csv.Error as error:
        raise InputError(
            _(
                "{file}, row {row}: a quotation mark is not closed, or a cell is far too long.",
                file=name,
                row=len(rows) + 1,
            )
        ) from error
    limits.check_shape(name, len(rows), max(map(len, rows), default=0))
    return Grid(name.rpartition(".")[0] or name, name, rows, delimiter)


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    # Strict, or an unclosed quotation mark would swallow the rows below it in silence.
    padded = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    source = io.StringIO(text if delimiter == " " else padded)
    return csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)


def _plausibility(text: str, delimiter: str) -> tuple[bool, int, int]:
    """A delimiter is right if it cuts out known headers, and rows of even width."""
    rows: list[list[str]] = []
    try:
        rows.extend(islice(_split(text, delimiter), HEADER_SEARCH_ROWS))
    except csv.Error:
        rows = rows or [[]]
    split = [row for row in rows if len(row) > 1]
    known = max((sum(map(is_known, row)) for row in split), default=0)
    even = max(Counter(map(len, split)).values(), default=0)
    # Spaces split titles and thousands too, so they are the last resort.
    return delimiter != " " and even > 1, known, even
