"""The fatigue strength of a girder's steels: fib's characteristic curves, and NBR 6118's limits."""

from spanlife.deck.settings import Deck
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.curve import SNCurve

#: The paper's curves and limits are for bars up to this diameter, mm.
THIN_BAR = 16
#: fib Model Code 2010 gives thicker bars 160 MPa at 1e6 cycles, in place of 210.
THICK_BAR_FACTOR = 160 / 210
#: NBR 6118's stress range at 2e6 cycles for thin straight bars, MPa.
THIN_BAR_LIMIT = 190


def size_factor(deck: Deck, component: str) -> float:
    """The factor on the stresses of a thin bar's curve."""
    thick = component != "tendons" and getattr(deck, component).diameter_mm > THIN_BAR
    return THICK_BAR_FACTOR if thick else 1.0


def fib_curve(deck: Deck, component: str) -> tuple[str, SNCurve]:
    """The curve's name in the catalogue, and the curve. Stirrups break in their straight part."""
    name = "fib_tendons" if component == "tendons" else "fib_bars"
    return name, catalogue_curve(name).scaled(size_factor(deck, component))


def code_limit(deck: Deck, component: str) -> float:
    """The stress range that the code check allows, MPa."""
    return getattr(deck, component).code_limit or round(THIN_BAR_LIMIT * size_factor(deck, component))
