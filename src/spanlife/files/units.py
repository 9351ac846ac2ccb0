"""Units are recognised as headers spell them, and converted to MPa, kN, m, m/s and s."""

import re

from spanlife.files.cells import plain

GRAVITY = 9.81
_POUND = 0.45359237 * 9.80665e-3  # kN
_POUND_MASS = 0.45359237 * GRAVITY / 1e3  # kN, as weighed loads are converted
_KILOPOND = 9.80665e-3  # kN
_INCH = 0.0254

_SPELLINGS: dict[str, dict[str, float]] = {
    "stress": {
        "mpa n/mm2 nmm2 nmm-2 n/mm mn/m2 mnm-2 megapascal megapascals": 1.0,
        "gpa kn/mm2": 1e3,
        "kpa kn/m2": 1e-3,
        "pa n/m2": 1e-6,
        "kn/cm2 dan/mm2 hbar": 10.0,
        "dan/cm2 bar": 0.1,
        "n/cm2": 0.01,
        "ksi kpsi kip/in2 kips/in2": _POUND / _INCH**2,
        "psi lb/in2 lbf/in2 lbs/in2": _POUND / _INCH**2 / 1e3,
        "tsi tonf/in2 ton/in2 tons/in2": 2.24 * _POUND / _INCH**2,
        "kgf/mm2 kg/mm2 kp/mm2": _KILOPOND * 1e3,
        "kgf/cm2 kg/cm2 kp/cm2": _KILOPOND * 10,
    },
    "force": {
        "kn kilonewton kilonewtons": 1.0,
        "n newton newtons": 1e-3,
        "dan": 0.01,
        "mn": 1e3,
        "t tf to tonne tonnes tonnen tonelada toneladas ton": GRAVITY,
        "kg kgs kgf kilogram kilograms": GRAVITY / 1e3,
        "100kg dt": GRAVITY / 10,
        "lb lbs lbf pound pounds": _POUND_MASS,
        "short_ton short_tons shortton shorttons us_ton us_tons uston ustons": 2000 * _POUND_MASS,
        "kip kips klb": 0.45359237 * GRAVITY,
    },
    "length": {
        "m metre metres meter meters metro metros": 1.0,
        "dm": 0.1,
        "cm": 0.01,
        "mm": 1e-3,
        "ft feet foot": 12 * _INCH,
        "in inch inches": _INCH,
    },
    "speed": {
        "m/s mps ms-1": 1.0,
        "dm/s": 0.1,
        "km/h kmh kph kmph km/u km/hr kmh-1": 1 / 3.6,
        "mph mi/h": 0.44704,
        "ft/s fps": 12 * _INCH,
    },
    "duration": {"s sec second seconds": 1.0, "ms": 1e-3, "min": 60.0, "h hr hours": 3600.0},
}
_UNITS = {
    kind: {name.replace("_", "/"): size for names, size in spellings.items() for name in names.split()}
    for kind, spellings in _SPELLINGS.items()
}
_OTHERS = frozenset({"", "-", "--", "/", "%", "hz", "knm", "nm", "knm/kn", "kn/kn", "°c", "mm2", "cm2", "m2"})


def _key(unit: str) -> str:
    key = re.sub(r"^in (?=\S)|[\s^·*.()\[\]{}]", "", plain(unit).lower().replace("_per_", "/"))
    return re.sub(r"(?<=[mn])[?\ufffd]$", "2", key.replace("–", "-")).replace("_", "/")


def factor(unit: str, kind: str) -> float | None:
    """The size of `unit` in our unit of `kind` (stress, force, length, speed, duration); None if unknown."""
    return _UNITS[kind].get(_key(unit))


def kind_of(unit: str) -> str | None:
    key = _key(unit)
    return next((kind for kind, sizes in _UNITS.items() if key in sizes), None)


def is_unit(text: str) -> bool:
    """Whether `text` is a unit of any kind, or a dash in place of one."""
    return kind_of(text) is not None or _key(text) in _OTHERS


def examples(kind: str) -> str:
    return ", ".join(names.split()[0] for names in _SPELLINGS[kind])
