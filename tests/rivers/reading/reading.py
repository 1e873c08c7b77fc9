"""Reading a file without storing it."""

from pathlib import Path

from salmon_core.rivers.reading.options import read_options
from salmon_core.rivers.sources import read_content

CASES = Path(__file__).with_name("cases")  # invented, each shaped like an agency's real file
_VALUES = ("median", "rod_total", "fish", "captured", "released", "kept")


def read(content, name="file.csv", river="Aa", columns=None, **options):
    if isinstance(content, str) and content.endswith(".csv"):
        name, content = content, (CASES / content).read_bytes()
    content = content.encode() if isinstance(content, str) else content
    return read_content(name, content, river, read_options(columns, None, **options))


def table(upload, name, *columns):
    (frame,) = (sheet.frame for sheet in upload.sheets if sheet.table.name == name)
    return frame[list(columns)].to_numpy().tolist()


def numbers(upload):
    """Every number of fish that was read, under a key such as `estimates adults 1SW 2019`."""
    found = {}
    for sheet in upload.sheets:
        for row in sheet.frame.to_dict("records"):
            key = [str(row[name]) for name in sheet.table.key if row[name] not in ("", "all")]
            for name in (name for name in _VALUES if name in row):
                label = [name] * (sheet.table.name == "fishery")
                if row[name] == row[name]:
                    found[" ".join([sheet.river, sheet.table.name, *label, *key]).strip()] = row[
                        name
                    ]
    return found


def warned(upload):
    return "\n".join(map(str, upload.all_notes))
