"""One sheet of a workbook, whatever its format."""

from dataclasses import dataclass, field

from salmon_core.rivers.schema.spec import Cell

Place = tuple[int, int]  # row and column, counted from 0


@dataclass
class Worksheet:
    title: str
    rows: list[list[Cell]] = field(default_factory=list)
    hidden: bool = False
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cell
    percentages: list[Place] = field(default_factory=list)  # 0.45, shown as 45%
    uncomputed: list[Place] = field(default_factory=list)  # formulas with no stored value

    def at(self, row: int, column: int) -> Cell:
        inside = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if inside else ""


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(65 + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"
