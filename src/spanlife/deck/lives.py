"""The damage stage of a deck: from its load effects to each steel's life and code check."""

from spanlife.bridge.dynamic import dynamic_caveats
from spanlife.bridge.settings import BridgeOptions
from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.assessment import assess_girder
from spanlife.deck.effects import DeckEffects
from spanlife.deck.model import deck_girders
from spanlife.deck.rows import deck_findings
from spanlife.deck.settings import Deck


def deck_lives(
    deck: Deck, bridge: BridgeOptions, effects: DeckEffects, exposure: Exposure, service: ServiceOptions
) -> Findings:
    """Assess every girder with nominal values, at each ADTT."""
    girders = zip(deck_girders(deck, deck.span(bridge.spans)), effects.girders, strict=True)
    findings = deck_findings([assess_girder(*girder, service) for girder in girders], service, exposure)
    findings.caveats += dynamic_caveats(bridge)
    return findings
