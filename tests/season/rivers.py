"""Rivers with dated rows, read and settled as an import would."""

from io import StringIO

from salmon_core.rivers.reading.bundled import tidy_frame
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.dated import settled


def imported(**files):
    tables = {name: tidy_frame(name, StringIO(text)) for name, text in files.items()}
    return River("Test", settled(River("Test", {}), tables)[0])
