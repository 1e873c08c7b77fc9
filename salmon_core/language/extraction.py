"""`make messages`: list each subject's sentences in its catalogue, keeping their translations."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, pofile

from salmon_core.language import catalogue_folder, translations

# A folder is a subject, in the core and in the pages alike, except for these.
_SUBJECT_OF = {
    "data": "rivers",
    "overview": "status",
    "river": "status",
    "presentation": "dossier",
    "widgets": "shell",
    "language": "common",
}
_HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'


def messages_by_subject() -> dict[str, list[str]]:
    """A sentence that several subjects use belongs to `common`."""
    users = defaultdict(set)
    for root in ("pages", "salmon_core"):
        for path in (base := Path(__file__).parents[2] / root).rglob("*.py"):
            folder = "common" if path.parent == base else path.relative_to(base).parts[0]
            for message in _messages_in(path):
                users[message].add(_SUBJECT_OF.get(folder, folder))
    found = defaultdict(list)
    for message, subjects in sorted(users.items()):
        found[subjects.pop() if len(subjects) == 1 else "common"].append(message)
    return found


def _messages_in(path: Path) -> Iterator[str]:
    """Babel's own extractor misses those inside f-strings."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(ast.Name("_" | "N_"), [ast.Constant(str(message)), *_rest]):
                yield message


def write_catalogues(code: str) -> None:
    known, subjects = translations(code), messages_by_subject()
    for subject, messages in subjects.items():
        catalogue = Catalog(code)
        for message in messages:
            catalogue.add(message, known.get(message, "")).flags.clear()
        with (catalogue_folder(code) / f"{subject}.po").open("wb") as file:
            file.write(_HEADER.encode())
            pofile.write_po(file, catalogue, width=0, omit_header=True)
    for path in catalogue_folder(code).glob("*.po"):
        if path.stem not in subjects:
            path.unlink()


if __name__ == "__main__":
    write_catalogues("fr")
