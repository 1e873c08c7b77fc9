"""`python -m benchmarks [NAME ...] [--against CHECKOUT]`.

Each benchmark runs in a new process and an empty home.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

NAMES = (
    "dashboard", "commands", "sliders", "visitors", "projection", "forecast", "season",
    "importing",
    "many_rivers", "new_river", "life_cycle", "zones", "recruitment", "grid", "surveys", "decision",
    "ocean", "cluster", "jags",
)  # fmt: skip
_HERE = Path(__file__).resolve().parent


def run(name: str, checkout: Path) -> int:
    """On the Salar of `checkout`. Where this benchmark's imports fail there, its own is run."""
    print(f"\n{name}, on {checkout}", flush=True)
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as start:
        (ours := Path(start, "benchmarks")).symlink_to(_HERE)  # found before the checkout's own
        environment = {"SALAR_COMPILE_CACHE": str(Path(sys.prefix) / "compiled"), **os.environ}
        environment |= {"SALAR_HOME": home, "PYTHONPATH": f"{start}{os.pathsep}{checkout}"}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed Salar has its bytecode
        # A `python -m` that it starts looks in the working folder first.
        python = partial(subprocess.run, cwd=checkout, env=environment, check=False)
        trial = [sys.executable, "-P", "-c", f"import benchmarks.{name}"]
        if checkout != _HERE.parent and python(trial, capture_output=True).returncode:
            if not any((checkout / "benchmarks").glob(f"{name}*")):
                print("Skipped: that checkout cannot run it")
                return 0
            print("(by its own benchmark)", flush=True)
            ours.unlink()
        return python([sys.executable, "-P", "-m", f"benchmarks.{name}"]).returncode


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    parser.add_argument("--against", type=Path, help="another checkout, to measure after each one")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"no benchmark is called {min(unknown)}")
    if options.against and not (options.against / "salmon_core").is_dir():
        parser.error(f"{options.against} is not a checkout of Salar")
    checkouts = [_HERE.parent, *([options.against.resolve()] if options.against else [])]
    failed = [run(name, checkout) for name in options.names or NAMES for checkout in checkouts]
    return int(any(failed))


if __name__ == "__main__":
    sys.exit(main())
