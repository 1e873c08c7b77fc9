"""One river's folder in the observatory's repository."""

import re
from typing import Any

from salmon_core.language import _
from salmon_core.rivers.archives.bugs import Variables, read_columns, read_variables
from salmon_core.rivers.archives.members import Members
from salmon_core.rivers.reading.cells.grids import decode
from salmon_core.rivers.reading.problems import DataError, Problem


class RiverFolder:
    """Files are named by stage and name: `adult/data_Eu.txt` is under `adult/data/`."""

    def __init__(self, members: Members, prefix: str) -> None:
        self._members, self._prefix = members, prefix
        self.notes: list[Problem] = []
        self.last_label = members.name

    def has(self, stage: str) -> bool:
        return any(path.startswith(f"{self._prefix}{stage}/") for path in self._members.sizes)

    def find(self, name: str, kind: str = "data") -> str | None:
        """The file's path. `YEAR` in its name stands for the latest edition."""
        stage, file = name.split("/")
        pattern = re.escape(f"{self._prefix}{stage}/{kind}/{file}").replace("YEAR", r"\d{4}")
        return max((p for p in self._members.sizes if re.fullmatch(pattern, p)), default=None)

    def text(self, name: str, kind: str = "data") -> str:
        path = self.find(name, kind)
        if path is None:
            text = _("The file {file} is missing. Copy the river's whole folder.", file=name)
            raise DataError([Problem(text, self._prefix or self._members.name)])
        self.last_label = path
        return decode(path, self._members.read(path))

    def read(self, name: str) -> Variables:
        text = self.text(name)
        if re.search(r"^[^#\n]*\blist\s*\(", text, re.MULTILINE):
            return read_variables(self.last_label, text, "C")
        return read_columns(self.last_label, text)

    def optional(self, name: str, variable: str) -> Any:
        """A variable that older editions lack; missing throughout if so."""
        return self.read(name).get(variable, float("nan")) if self.find(name) else float("nan")

    def row_comments(self, name: str) -> list[str]:
        """The first word of the comment on each data row, where stations are named."""
        rows = re.findall(r"^[ \t]*[\dN][^#\n]*(?:#[ \t]*(\S*))?", self.text(name), re.MULTILINE)
        return [str(word).upper() for word in rows]

    def note(self, text: str) -> None:
        self.notes.append(Problem(text, self.last_label))
