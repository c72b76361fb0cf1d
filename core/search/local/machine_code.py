"""The compiled kernel: made once, in the background, and cached for each user.

Loading it takes only LLVM's linker, in a tenth of the time that importing numba does. The file is
named for the sources that it came from and starts with its own checksum, so one that is stale or
half written is never run.
"""

import ctypes
import hashlib
import os
import platform
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from core.search.effort import Effort

Kernel = Callable[[int, int], None]
_ENTRY = "folga_local_search"
_HEARTBEAT = 1.0
"""A compiler touches its marker file this often. One that misses ten is taken for dead."""
_loaded: list[tuple[Kernel, object]] = []
"""The kernel, and the engine that holds its code."""


def is_compiled() -> bool:
    return bool(_loaded) or _cached() is not None


def is_usable(effort: Effort) -> bool:
    """One job waits for the compiler, so that its answer does not depend on the cache."""
    return effort.jobs == 1 or is_compiled()


def kernel(effort: Effort) -> Kernel | None:
    """Waits for it to be compiled. None if that fails, or time runs out first."""
    if not _loaded and (code := _cached() or _compiled(effort)):
        _loaded.append(_linked(code))
    return _loaded[0][0] if _loaded else None


def compile_in_background() -> bool:
    """Start the compiler, unless it has run or is running. False if there is nowhere to write."""
    from core.search.detached import run_in_background

    if not (is_compiled() or _is_compiling()):
        try:
            _path().parent.mkdir(parents=True, exist_ok=True)
            _marker().write_bytes(b"")
        except OSError:
            return False
        run_in_background(f"{__name__}:compile_now")
    return True


def compile_now() -> bytes:
    done = threading.Event()
    heart = threading.Thread(target=_beat, args=(done,), daemon=True)
    heart.start()
    try:
        from core.search.local.compiler import compile_kernel

        code = compile_kernel(_machine(), _ENTRY)
        with suppress(OSError):
            _path().parent.mkdir(parents=True, exist_ok=True)
            part = _path().with_suffix(f".{os.getpid()}")
            part.write_bytes(hashlib.sha256(code).digest() + code)
            part.replace(_path())
        return code
    finally:
        done.set()
        heart.join()
        with suppress(OSError):
            _marker().unlink()


def _compiled(effort: Effort) -> bytes | None:
    if not compile_in_background():
        return compile_now()
    while effort.left and _is_compiling() and not _cached():
        time.sleep(_HEARTBEAT / 10)
    return _cached()


def _beat(done: threading.Event) -> None:
    while not done.wait(_HEARTBEAT):
        with suppress(OSError):
            _marker().touch()


def _is_compiling() -> bool:
    try:
        return abs(time.time() - _marker().stat().st_mtime) < 10 * _HEARTBEAT
    except OSError:
        return False


def _cached() -> bytes | None:
    try:
        stored = _path().read_bytes()
    except OSError:
        return None
    return stored[32:] if hashlib.sha256(stored[32:]).digest() == stored[:32] else None


def _path() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("folga") / f"search-{_fingerprint()}.bin"


def _marker() -> Path:
    return _path().with_suffix(".compiling")


@cache
def _fingerprint() -> str:
    import llvmlite

    here = Path(__file__).parent
    sources = [here / "state.py", here / "compiler.py", *sorted(here.glob("kernel/*.py"))]
    system = f"{llvmlite.__version__} {sys.platform} {platform.machine()}".encode()
    return hashlib.sha256(b"".join((system, *map(Path.read_bytes, sources)))).hexdigest()[:16]


def _machine() -> Any:
    """Any processor of this family, since one home folder may serve several computers."""
    from llvmlite import binding

    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(binding.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(opt=3, reloc=relocation, codemodel="jitdefault", jit=True)


def _linked(code: bytes) -> tuple[Kernel, object]:
    from llvmlite import binding

    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _machine())
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    signature = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_int64)
    return signature(engine.get_function_address(_ENTRY)), engine
