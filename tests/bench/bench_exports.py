"""How long each real aSc and Untis export takes to open, as a command. The target is 2 s."""

import subprocess
import sys
import time

from tests.support import ROOT, SHARED

_SCRIPT = "import sys; from core.formats import read_school; read_school(sys.argv[1])"


def main():
    for path in sorted([*SHARED.glob("asc/*.xml"), *SHARED.glob("untis/*")]):
        began = time.perf_counter()
        subprocess.run([sys.executable, "-c", _SCRIPT, path], cwd=ROOT, check=True)
        print(f"{path.relative_to(SHARED)}: {time.perf_counter() - began:.2f} s")


if __name__ == "__main__":
    main()
