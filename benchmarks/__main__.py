"""`python -m benchmarks [NAME ...]`: each benchmark runs in a new process and an empty home."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

NAMES = (
    "dashboard", "commands", "sliders", "visitors", "projection", "importing", "many_rivers",
    "life_cycle", "recruitment", "surveys", "decision", "ocean", "cluster", "jags",
)  # fmt: skip

for name in sys.argv[1:] or NAMES:
    print(f"\n{name}", flush=True)
    with tempfile.TemporaryDirectory() as home:
        compiled = str(Path(sys.prefix) / "compiled")
        environment = {"SALAR_COMPILE_CACHE": compiled, **os.environ, "SALAR_HOME": home}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed Salar has its bytecode
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], env=environment, check=True)
