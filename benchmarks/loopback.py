"""A Dask cluster on this machine whose workers share no folder with their client."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from benchmarks.harness import free_port


@contextmanager
def running_cluster(size: int) -> Iterator[tuple[str, list["subprocess.Popen[bytes]"]]]:
    """Its address and its workers' processes, which nothing restarts."""
    from distributed import Client

    port, local = (
        free_port(),
        ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"),
    )
    address, processes = f"tcp://127.0.0.1:{port}", []
    commands: list[tuple[str, ...]] = [("dask_scheduler", "--port", str(port))]
    commands += [("dask_worker", address, "--no-nanny", "--nthreads", "1")] * size
    with tempfile.TemporaryDirectory() as folder:
        try:
            for number, (program, *arguments) in enumerate(commands):
                command = [sys.executable, "-m", f"distributed.cli.{program}", *arguments, *local]
                environment = {**os.environ, "SALAR_HOME": f"{folder}/{number}"}
                processes.append(
                    subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL)
                )
            with Client(address, timeout=60, set_as_default=False) as client:
                if size:
                    client.wait_for_workers(size, timeout=60)
            yield address, processes[1:]
        finally:
            for process in processes:
                process.kill()
                process.wait()
