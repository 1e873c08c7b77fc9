"""A program that reads an unsealed fit from its standard input, and fails unless it is whole."""

import io
import json
import signal
import sys

import h5py

_PROCESSOR_SECONDS = 2  # the largest bundled fit takes 0.02


def inspect(content: bytes) -> None:
    with h5py.File(io.BytesIO(content), "r") as file:
        group = file["posterior"]
        for name in json.loads(group.attrs["salar"])["dims"]:
            draws = group[name]
            # HDF5 fills in a chunk that its index has lost. Asked for by itself, it is an error.
            for chunk in draws.iter_chunks() if draws.size else ():
                skipped_filters, _bytes = draws.id.read_direct_chunk([x.start for x in chunk])
                if skipped_filters:
                    raise ValueError(f"A chunk of {name} is not checked")
            draws[...]  # checks each chunk's own checksum


if __name__ == "__main__":
    received = sys.stdin.buffer.read()
    if hasattr(signal, "setitimer"):  # its signal ends the process, even from inside HDF5
        signal.setitimer(signal.ITIMER_PROF, _PROCESSOR_SECONDS + len(received) / 1e7)
    inspect(received)
