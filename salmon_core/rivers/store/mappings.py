"""How users said to read their files, kept for next year's export."""

import json
from dataclasses import asdict

from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.upload import Upload
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.integrity import Connection


def recall_mapping(river: str | None, signature: str) -> ReadOptions:
    with transaction() as connection:
        query = "SELECT options FROM mappings WHERE river = ? AND headers = ?"
        rows = connection.execute(query, [fold(river or ""), signature]).fetchall()
    # Releases that did not ask about fish going down left them out.
    return ReadOptions(**{"net": False, **json.loads(rows[0][0])}) if rows else ReadOptions()


def keep_mapping(connection: Connection, river: str | None, upload: Upload) -> None:
    if upload.signature and upload.options:
        row = [fold(river or ""), upload.signature, json.dumps(asdict(upload.options))]
        connection.execute("INSERT OR REPLACE INTO mappings VALUES (?, ?, ?)", row)
