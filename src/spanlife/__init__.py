"""Fatigue life and reliability of bridge details, from tests and weigh-in-motion traffic.

The names in ``__all__`` are the public interface; submodules are internal. They load on first use,
because every workflow job pays for what this package imports.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spanlife.core.errors import InputError

if TYPE_CHECKING:
    from spanlife.bridge.crossing.cycles import crossing_cycles
    from spanlife.core.paths import SNAKEFILE
    from spanlife.cycles.measured.reading import read_strains
    from spanlife.cycles.rainflow import rainflow
    from spanlife.damage.public_sum import miner_sum
    from spanlife.reliability.form import reliability_index
    from spanlife.resistance.catalogue import sn_curve
    from spanlife.resistance.fitting import fit
    from spanlife.resistance.reading.datasets import read_tests
    from spanlife.traffic.reading import read_traffic

__all__ = [
    "SNAKEFILE",
    "InputError",
    "crossing_cycles",
    "fit",
    "miner_sum",
    "rainflow",
    "read_strains",
    "read_tests",
    "read_traffic",
    "reliability_index",
    "sn_curve",
]

_MODULES = {
    "SNAKEFILE": "core.paths",
    "crossing_cycles": "bridge.crossing.cycles",
    "fit": "resistance.fitting",
    "miner_sum": "damage.public_sum",
    "rainflow": "cycles.rainflow",
    "read_strains": "cycles.measured.reading",
    "read_tests": "resistance.reading.datasets",
    "read_traffic": "traffic.reading",
    "reliability_index": "reliability.form",
    "sn_curve": "resistance.catalogue",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("spanlife")
    if name in _MODULES:
        return getattr(import_module(f"spanlife.{_MODULES[name]}"), name)
    raise AttributeError(f"module 'spanlife' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
