"""Run every `bench_NAME.py` here, or those whose NAME is given."""

import compileall
import sys
from importlib import import_module
from pathlib import Path

# An installed Folga has its bytecode; a checkout under PYTHONDONTWRITEBYTECODE would not.
for package in ("core", "relax", "tui"):
    compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)

names = sys.argv[1:] or [path.stem[6:] for path in sorted(Path(__file__).parent.glob("bench_*.py"))]
for name in names:
    print(f"\n== {name} ==", flush=True)
    bench = import_module(f"tests.bench.bench_{name}")
    sys.argv[1:] = []  # One that has options takes its defaults.
    (bench.main if hasattr(bench, "main") else bench.run)()
