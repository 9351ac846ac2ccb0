"""How the hot loops are compiled, and how their compiled code is kept current between runs.

The loops of crossing and counting have unsigned indexes, which spares numba's test for negative ones.
An unsigned and a signed integer must not meet in a sum, hence ONE and TWO.

Constants passed between them are cast, so that each has one signature: jobs that compile different
signatures at the same time can mix up numba's cache.
"""

import hashlib
from collections.abc import Callable
from numbers import Number
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numba import njit
from numba.extending import is_jitted
from numpy import ndarray

if TYPE_CHECKING:
    int64 = uint64 = int
else:
    from numba import int64, uint64

__all__ = ["ONE", "TWO", "compiled", "inlined", "int64", "kernel", "uint64"]

ONE, TWO = uint64(1), uint64(2)


def kernel(*signature: Any, **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """A decorator like numba's `njit`, with a cache that cannot go stale.

    numba notices a change only in the kernel's own file, and names its cache after the kernel. So that
    name gets a checksum of whatever else is compiled in. Where no folder is writable, nothing is cached.
    """

    def decorate(function: Any) -> Any:
        function.__qualname__ += f"_{_checksum(function)}"
        cached: dict[str, Any] = options | {"cache": True}
        try:
            return njit(*signature, **cached)(function)
        except RuntimeError:  # numba has found no place for the cache
            return njit(*signature, **options)(function)

    return decorate


def _checksum(function: Any) -> str:
    """Covers the function's file and this one, and the constants and kernels that its module has so far."""
    visible = [_compiled_in(value) for name, value in function.__globals__.items() if name[:2] != "__"]
    source = Path(function.__code__.co_filename).read_bytes() + Path(__file__).read_bytes()
    return hashlib.sha256(source + repr(visible).encode()).hexdigest()[:8]


def _compiled_in(value: Any) -> Any:
    """What numba would freeze of a global value; None for a value that it cannot use."""
    if isinstance(value, Number):
        return value
    if isinstance(value, tuple):
        return [_compiled_in(member) for member in value]
    if isinstance(value, type):
        return getattr(value, "_fields", None)
    if is_jitted(value):
        return value.py_func.__qualname__
    return value.tobytes() if isinstance(value, ndarray) else None


# For loops that allocate nothing, and so can do without numba's atomic reference counts.
compiled = kernel(error_model="numpy", _nrt=False)
inlined = kernel(error_model="numpy", _nrt=False, forceinline=True)
