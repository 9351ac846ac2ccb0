"""How the hot loops of crossing and counting are compiled.

Their indexes are unsigned, which spares numba's test for negative ones. An unsigned and a signed integer
must not meet in a sum, hence ONE and TWO.

Constants passed between them are cast, so that each has one signature: jobs that compile different
signatures at the same time can mix up numba's cache.
"""

from typing import TYPE_CHECKING, Any

from numba import njit

if TYPE_CHECKING:
    int64 = uint64 = int
else:
    from numba import int64, uint64

__all__ = ["ONE", "TWO", "compiled", "inlined", "int64", "uint64"]

ONE, TWO = uint64(1), uint64(2)
# For loops that allocate nothing, and so can do without numba's atomic reference counts.
_OPTIONS: dict[str, Any] = {"cache": True, "error_model": "numpy", "_nrt": False}
compiled: Any = njit(**_OPTIONS)
inlined: Any = njit(forceinline=True, **_OPTIONS)
