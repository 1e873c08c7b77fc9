"""From the bytes of a text file or a workbook to rows of cells."""

import codecs
import csv
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.cells.workbooks import OLD_EXCEL, ZIP, as_seen, read_workbook
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.reading.words.headers import is_known
from salmon_core.rivers.reading.words.meanings import role_of
from salmon_core.rivers.schema.spec import Cell

HEADER_SEARCH_ROWS = 50
SHEET_FILES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_GARBLED = re.compile(r"(?!(.)\1{3})[¡-ÿ]{4}|\b[À-ÿ]{3}\b|[ƒˆ˜]|\w‚\w|[a-z]Ž|[„†‡‰Š‹ŒŽ•™š›žŸ][¡-¿]")
_LONG_TEXT = 1_000_000  # characters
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
    notes: tuple[Problem, ...] = ()


def read_grids(name: str, content: bytes) -> list[Grid]:
    """The sheets of a file, recognised by its content and not by its extension."""
    limits.check_size(name, len(content), limits.FILE_BYTES)
    if not content.startswith((ZIP, OLD_EXCEL)):
        text = decode(name, content)
        _refuse_garbled(name, text, content)
        return [_text_grid(name, text)]
    grids = []
    for sheet in read_workbook(name, content):
        label = f"{name} [{sheet.title}]"
        rows, notes = as_seen(sheet, label)
        grids.append(Grid(sheet.title, label, rows, "", tuple(notes)))
    return grids


def _refuse_garbled(name: str, text: str, content: bytes) -> None:
    """Any bytes pass for Windows-1252, but Cyrillic or Japanese then spell no Western word."""
    if _is_in(content, _encodings(content)[0]):
        return
    # Without their digits, the lines of a long file are few.
    lines = b"\n".join(set(content.translate(None, b"0123456789").splitlines()))
    if _GARBLED.search(decode(name, lines)) and (found := _GARBLED.search(text)):
        raise _unknown_encoding(name, text.count("\n", 0, found.start()) + 1)


def _is_in(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _unknown_encoding(name: str, row: int) -> InputError:
    return InputError(
        _(
            "{file}, row {row}: the text is in an encoding that Salar cannot identify, such as a "
            "Cyrillic, Japanese or old Mac one. Save the file as CSV (UTF-8) or .xlsx.",
            file=name,
            row=row,
        )
    )


def decode(name: str, content: bytes) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with Unix line ends."""
    for encoding in _encodings(content):
        try:
            text = _decode_mixed(content) if encoding == "mixed" else content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            text = unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a"))
            if "\r\r" not in text:
                return text.replace("\r\n", "\n").replace("\r", "\n")
            return re.sub(r"\r+\n?", lambda end: "\n" * _line_ends(end[0]), text)
    undefined = re.search(rb"[\x81\x8d\x8f\x90\x9d]", content)  # in Windows-1252
    if undefined and not re.search(rb"[\0-\x08]", content):
        raise _unknown_encoding(name, content.count(b"\n", 0, undefined.start()) + 1)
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
    rows = _plain_rows(text, delimiter) if len(text) > _LONG_TEXT else []
    try:
        # A long file repeats few values, and each is then held once.
        rows.extend(() if rows else (tuple(map(sys.intern, x)) for x in _split(text, delimiter)))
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


def _plain_rows(text: str, delimiter: str) -> list[tuple[str, ...]]:
    """What `_split` would give, several times sooner; or nothing, if the text is not that plain."""
    import pyarrow as pa
    from pyarrow import csv as arrow_csv

    names = [str(at) for at in range(text.partition("\n")[0].count(delimiter) + 1)]
    oddities = ('"', "\n\n", "\n ", f"{delimiter} ")
    if delimiter == " " or len(names) < 2 or text[0] == " " or any(x in text for x in oddities):
        return []
    try:
        table = arrow_csv.read_csv(
            pa.py_buffer(text.encode()),
            arrow_csv.ReadOptions(column_names=names, use_threads=False),
            arrow_csv.ParseOptions(delimiter=delimiter),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except (pa.ArrowInvalid, ValueError):  # rows of uneven width
        return []
    coded = (column.combine_chunks().dictionary_encode() for column in table.columns)
    columns = [x.dictionary.to_numpy(zero_copy_only=False)[x.indices.to_numpy()] for x in coded]
    return list(zip(*columns, strict=True))  # the garbage collector would keep rereading lists


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    # Strict, or an unclosed quotation mark would swallow the rows below it in silence.
    padded = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    lines = re.finditer(r".*\n|.+", text if delimiter == " " else padded)
    source = (line[0] for line in lines)  # StringIO would take four bytes a character
    return csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)


def _plausibility(text: str, delimiter: str) -> tuple[bool, int, int]:
    """A delimiter is right if it cuts out known headers, and rows of even width."""
    rows: list[list[str]] = []
    if delimiter == " " and "dam" in map(role_of, text.split("\n")[:HEADER_SEARCH_ROWS]):
        return False, -1, 0  # one column of names
    try:
        rows.extend(islice(_split(text, delimiter), HEADER_SEARCH_ROWS))
    except csv.Error:
        rows = rows or [[]]
    split = [row for row in rows if len(row) > 1]
    known = max((sum(map(is_known, row)) for row in split), default=0)
    even = max(Counter(map(len, split)).values(), default=0)
    # Spaces split titles and thousands too, so they are the last resort.
    return delimiter != " " and even > 1, known, even
