"""Running JAGS as its users do: one process, whose chains take turns on one core."""

import subprocess
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil

from salmon_core.common.summaries import Floats


@dataclass(frozen=True)
class Model:
    file: str
    data: Mapping[str, Any]
    start: Mapping[str, Any]
    reported: Sequence[str]
    burn_in: int = 1000
    thin: int = 1


class Jags:
    """Times are processor seconds, which leave out its waits for us."""

    def __init__(self, process: "subprocess.Popen[str]", folder: Path, chains: int) -> None:
        self._process, self._folder, self._chains = process, folder, chains

    def run(self, *commands: str) -> None:
        done = self._folder / "done"
        done.unlink(missing_ok=True)
        padding = " " * 16_384  # JAGS reads a pipe by whole blocks
        print(
            *commands, 'samplers to "done"', padding, sep="\n", file=self._process.stdin, flush=True
        )
        while not done.exists():
            log = (self._folder / "log").read_text()
            if self._process.poll() is not None or "error" in log.lower():
                raise RuntimeError(log[-2000:])
            time.sleep(0.005)

    @property
    def seconds(self) -> float:
        return float(sum(psutil.Process(self._process.pid).cpu_times()[:2]))

    @property
    def megabytes(self) -> float:
        return peak_megabytes(self._process.pid)

    def draws(self) -> dict[str, Floats]:
        """Since the monitors were set, by name, shaped (chain, draw, element)."""
        self.run("coda *")
        index = pd.read_csv(
            self._folder / "CODAindex.txt", sep=r"\s+", names=["name", "first", "last"]
        )
        chains = np.array(
            [
                pd.read_csv(self._folder / f"CODAchain{n + 1}.txt", sep=r"\s+", header=None)[1]
                for n in range(self._chains)
            ]
        )
        return {
            name: np.stack(
                [chains[:, row.first - 1 : row.last] for row in rows.itertuples()], axis=-1
            )
            for name, rows in index.groupby(index["name"].str.partition("[")[0])
        }


@contextmanager
def burnt_in(model: Model, chains: int) -> Iterator[Jags]:
    with tempfile.TemporaryDirectory() as name, Path(name, "log").open("w") as log:
        folder, commands = Path(name), [f'model in "{Path(__file__).with_name(model.file)}"']
        (folder / "data").write_text(_dump(model.data))
        commands += ['data in "data"', f"compile, nchains({chains})"]
        for chain in range(1, chains + 1):
            seed = f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {chain}\n'
            (folder / f"start{chain}").write_text(seed + _dump(model.start))
            commands.append(f'parameters in "start{chain}", chain({chain})')
        process = subprocess.Popen(
            ["jags"], stdin=subprocess.PIPE, stdout=log, stderr=log, cwd=folder, text=True
        )
        try:
            jags = Jags(process, folder, chains)
            monitors = (f"monitor {name}, thin({model.thin})" for name in model.reported)
            jags.run(*commands, "initialize", f"update {model.burn_in}", *monitors)
            yield jags
        finally:
            process.kill()
            process.wait()


def peak_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def _dump(values: Mapping[str, Any]) -> str:
    lines = []
    for name, value in values.items():
        array = np.asarray(value, dtype=float)
        text = (
            "c(" + ", ".join("NA" if np.isnan(x) else f"{x:.12g}" for x in array.ravel("F")) + ")"
        )
        if array.ndim > 1:
            text = f"structure({text}, .Dim = c{array.shape})"
        lines.append(f'"{name}" <- {text}\n')
    return "".join(lines)
