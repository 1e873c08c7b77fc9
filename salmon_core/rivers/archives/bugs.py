"""Data written for BUGS and R. The text is parsed as values only and is never evaluated."""

import math
import re
from collections.abc import Iterator
from typing import Literal

import numpy as np
import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.schema.names import quote

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_TOKEN = re.compile(rf"\s*({_NUMBER}L?|[A-Za-z.][\w.]*|<-|\S)", re.ASCII)
_VALUE = re.compile(rf"{_NUMBER}L?|NA(?:_real_|_integer_)?|NaN", re.ASCII)
_MOST_VALUES = 5_000_000


class Variables(dict[str, Floats]):
    """Named arrays, where a missing name is the file's fault."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self.label = label

    def __missing__(self, name: str) -> Floats:
        raise DataError([Problem(_("“{name}” is missing from this file.", name=name), self.label)])


def read_variables(label: str, text: str, order: Literal["C", "F"]) -> Variables:
    """`list(a = …)` or `a <- …`. BUGS fills matrices by row (C), R by column (F)."""
    return _Parser(label, text, order).variables()


def read_columns(label: str, text: str) -> Variables:
    """A BUGS table: `a[,1] a[,2]` become the columns of `a`, and `b[]` a vector."""
    lines = [(row, re.split(r"[\s;,]+(?![^\[]*\])", line)) for row, line in _data_lines(text)]
    if not lines:
        raise DataError([Problem(_("This sheet is empty."), label)])
    (_first, header), *body = lines
    limits.check_shape(label, len(body), len(header), len(body) * len(header))
    rows, problems = [], []
    for row, cells in body:
        if len(cells) != len(header) or not all(map(_VALUE.fullmatch, cells)):
            text = _(
                "Expected {count:# number|# numbers}, with NA for a missing one.", count=len(header)
            )
            problems.append(Problem(text, label, row))
        else:
            rows.append([_to_float(cell) for cell in cells])
    if problems:
        raise DataError(problems)
    names = pd.Index([name.partition("[")[0] for name in header])
    table, found = np.array(rows).reshape(-1, len(header)), Variables(label)
    for name in names.unique():
        columns = table[:, names == name]
        found[name] = columns if "[," in header[list(names).index(name)] else columns[:, 0]
    return found


def _data_lines(text: str) -> Iterator[tuple[int, str]]:
    for row, line in enumerate(text.split("\n"), start=1):
        content = line.replace('"', "").partition("#")[0].strip("; \t\u00a0")
        if content and content != "END":
            yield row, content


def _to_float(token: str) -> float:
    return math.nan if token.startswith("N") else float(token.removesuffix("L"))


class _Parser:
    def __init__(self, label: str, text: str, order: Literal["C", "F"]) -> None:
        self._label, self._order = label, order
        self._text = re.sub(r"#[^\n]*", "", text).replace("\u00a0", " ")
        self._tokens = _TOKEN.finditer(self._text)
        self._match = next(self._tokens, None)
        self._values = 0

    def variables(self) -> Variables:
        found = Variables(self._label)
        listed = self._accept("list") and self._accept("(")
        # Some lists lack their last bracket, and a workbook's binary part may follow it.
        while self._match and not (listed and self._accept(")")):
            name = self._take_name()
            self._expect("=", "<-")
            found[name] = self._array()
            self._accept(",", ";")
        return found

    def _take_name(self) -> str:
        quoted = self._accept('"', "`")
        if not self._match or not self._match[1][0].isalpha():
            raise self._error()
        name = self._advance()
        if quoted:
            self._expect('"', "`")
        return name

    def _array(self) -> Floats:
        if not self._accept("structure"):
            return self._vector()
        self._expect("(")
        if self._accept(".Data"):
            self._expect("=")
        values = self._vector()
        for token in ([","], [".Dim", "dim"], ["="]):
            self._expect(*token)
        shape = self._vector()
        if not ((shape > 0).all() and (shape % 1 == 0).all() and shape.prod() == values.size):
            raise self._error(_("The size of this matrix does not match its values."))
        self._expect(")")
        return values.reshape(shape.astype(int), order=self._order)

    def _vector(self) -> Floats:
        if not self._accept("c"):
            return np.array(self._numbers())
        self._expect("(")
        values = self._numbers()
        while self._accept(","):
            values += self._numbers()
        self._expect(")")
        return np.array(values)

    def _numbers(self) -> list[float]:
        """One number, or a run such as 1:4."""
        first = last = self._number()
        is_run = self._accept(":")
        if is_run:
            last = self._number()
            if not abs(last - first) < _MOST_VALUES:
                raise self._error()
        self._values += 1 + (int(abs(last - first)) if is_run else 0)
        if self._values > _MOST_VALUES:
            raise self._error(_("The file holds too many values."))
        step = 1 if last >= first else -1
        return np.arange(first, last + step / 2, step).tolist() if is_run else [first]

    def _number(self) -> float:
        if not self._match or not _VALUE.fullmatch(self._match[1]):
            raise self._error()
        return _to_float(self._advance())

    def _advance(self) -> str:
        token = self._match[1] if self._match else ""
        self._match = next(self._tokens, None)
        return token

    def _accept(self, *tokens: str) -> bool:
        return bool(self._match and self._match[1] in tokens and self._advance())

    def _expect(self, *tokens: str) -> None:
        if not self._accept(*tokens):
            raise self._error()

    def _error(self, text: str = "") -> InputError:
        position = self._match.start(1) if self._match else len(self._text)
        text = text or _(
            "Only names and numbers can be read here, not “{text}”.",
            text=quote(self._text[position : position + 30]),
        )
        return DataError([Problem(text, self._label, self._text.count("\n", 0, position) + 1)])
