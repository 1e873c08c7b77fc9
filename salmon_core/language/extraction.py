"""`make messages`: list each subject's sentences in its catalogue, keeping their translations."""

from collections import defaultdict
from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import extract_from_dir

from salmon_core.language import catalogue_folder, translations

# A folder is a subject, in the core and in the pages alike, except for these.
_SUBJECT_OF = {
    "data": "rivers",
    "add_river": "status",
    "overview": "status",
    "widgets": "shell",
    "language": "common",
}
_HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'


def messages_by_subject() -> dict[str, list[str]]:
    """A sentence that several subjects use belongs to `common`."""
    users = defaultdict(set)
    for root in ("pages", "salmon_core"):
        for file, _line, message, *_rest in extract_from_dir(Path(__file__).parents[2] / root):
            folder = Path(file).parts[0]
            users[str(message)].add(_SUBJECT_OF.get(folder, folder))
    found = defaultdict(list)
    for message, subjects in sorted(users.items()):
        found[subjects.pop() if len(subjects) == 1 else "common"].append(message)
    return found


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
