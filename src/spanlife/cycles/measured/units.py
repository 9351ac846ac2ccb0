"""The units of strain as loggers spell them, and the units of what else they record."""

import re

from spanlife.files import units
from spanlife.files.cells import plain

MICROSTRAIN = 1e-6
SECONDS_PER_HOUR, SECONDS_PER_DAY = 3600.0, 86_400.0
_STRAIN = {
    r"(?:micro|mikro|[uμ?\ufffd])(?:strains?|str|st|s?[eεɛϵ]|eps(?:ilon)?|d|def\w*|dehnung|m/m|in/in)"
    r"|ppm|x?(?:1e|10)-0?6(?:m/m)?": MICROSTRAIN,
    r"mm/m|millistrain|‰": 1e-3,
    r"%strain|strain%|%ε": 1e-2,
    r"strain|m/m|mm/mm|in/in|ε|eps": 1.0,
}
_OTHER_QUANTITY = re.compile(
    r"(?:deg|°|º|\ufffd|degrees?)?[cfk]|celsius|deg|°|%|%?rh|[mu]?v(?:olts?|dc)?(?:/v)?|m?a|ohms?|hz"
    r"|m?g|m?m/s2|[uμ]m|m?rad|knm|ts|rn"
)
SECONDS_PER_UNIT = {
    "s": 1.0,
    "ms": 1e-3,
    "us": 1e-6,
    "μs": 1e-6,
    "ns": 1e-9,
    "min": 60.0,
    "h": SECONDS_PER_HOUR,
    "d": SECONDS_PER_DAY,
}


def _key(unit: str) -> str:
    return re.sub(r"[\s^*()\[\]{}]|(?<=[^\W\d_e])[-_]", "", plain(unit).lower().replace("\\", "/"))


def strain_per_unit(unit: str) -> float | None:
    r"""The strain that 1 of this unit stands for; None if it is no unit of strain.

    >>> [strain_per_unit(unit) for unit in ("µε", r"um\m", "Microstrain", "m/m", "mV/V")]
    [1e-06, 1e-06, 1e-06, 1.0, None]
    """
    if plain(unit) in ("uS", "μS"):  # with a small s, these are microseconds
        return MICROSTRAIN
    return next((size for pattern, size in _STRAIN.items() if re.fullmatch(pattern, _key(unit))), None)


def mpa_per_unit(unit: str, modulus: float) -> float | None:
    """The stress that 1 of this unit of strain or stress stands for."""
    strain = strain_per_unit(unit)
    return strain * modulus if strain else units.factor(unit, "stress")


def seconds_per_unit(unit: str) -> float | None:
    return SECONDS_PER_UNIT.get(_key(unit)) or units.factor(unit, "duration")


def is_other_quantity(unit: str) -> bool:
    """Whether this is the unit of something else, such as a temperature, a voltage or a force."""
    return bool(_OTHER_QUANTITY.fullmatch(_key(unit))) or units.kind_of(unit) not in (None, "stress")


def is_unit(text: str) -> bool:
    return bool(mpa_per_unit(text, 1.0) or seconds_per_unit(text)) or is_other_quantity(text)
