"""The fatigue strength of a girder's steels: fib's characteristic curves, and NBR 6118's limits."""

from spanlife.deck.settings import Deck
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.curve import SNCurve

#: The paper's curves are for bars up to this diameter, mm.
THIN_BAR = 16
#: fib Model Code 2010 gives thicker bars 160 MPa at 1e6 cycles, in place of 210.
THICK_BAR_FACTOR = 160 / 210
#: NBR 6118, Table 23.2: the stress range at 2e6 cycles, MPa, of straight bars up to each diameter in mm,
BAR_LIMITS = {16: 190, 20: 185, 22: 180, 25: 175, 32: 165, 40: 150}
#: and of tendons.
TENDON_LIMITS = {"steel_ducts": 110, "plastic_ducts": 140, "pretensioned": 150}


def size_factor(deck: Deck, component: str) -> float:
    """The factor on the stresses of a thin bar's curve."""
    thick = component != "tendons" and getattr(deck, component).diameter_mm > THIN_BAR
    return THICK_BAR_FACTOR if thick else 1.0


def fib_curve(deck: Deck, component: str) -> tuple[str, SNCurve]:
    """The curve's name in the catalogue, and the curve. Stirrups break in their straight part."""
    name = "fib_tendons" if component == "tendons" else "fib_bars"
    return name, catalogue_curve(name).scaled(size_factor(deck, component))


def code_limit(deck: Deck, component: str) -> float:
    """The stress range that the code check allows, MPa. A bar between two sizes takes the thicker one's."""
    steel = getattr(deck, component)
    if steel.code_limit:
        return steel.code_limit
    if component == "tendons":
        return TENDON_LIMITS[steel.system]
    fitting = [limit for diameter, limit in BAR_LIMITS.items() if steel.diameter_mm <= diameter]
    return max(fitting, default=min(BAR_LIMITS.values()))
