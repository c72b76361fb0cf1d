"""Turn the kernel into machine code."""

import numpy as np
from llvmlite import binding
from numba import cfunc, from_dtype, types

from core.search.local.kernel.annealing import run
from core.search.local.kernel.basics import OPTIONS
from core.search.local.state import DTYPES, State


def compile_kernel(machine: binding.TargetMachine, entry_name: str) -> bytes:
    """An object file whose one function takes the addresses of a state's arrays, and a number."""

    def entry(states: list[State], moves: int) -> None:
        run(states[0], moves)

    pointers = [types.CPointer(from_dtype(np.dtype(dtype))) for dtype in DTYPES.values()]
    signature = types.void(types.CPointer(types.NamedTuple(pointers, State)), types.int64)
    function = cfunc(signature, **OPTIONS)(entry)
    module = binding.parse_assembly(function.inspect_llvm())
    module.get_function(function.native_name).name = entry_name
    return bytes(machine.emit_object(module))
