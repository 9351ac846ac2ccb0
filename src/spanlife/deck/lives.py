"""The damage stage of a deck: from its load effects to each steel's life and code check."""

from spanlife.bridge.doubts import bridge_doubts
from spanlife.bridge.settings import BridgeOptions
from spanlife.core.findings import Findings
from spanlife.damage.doubts import service_doubts
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.assessment import assess_girder
from spanlife.deck.doubts import deck_doubts
from spanlife.deck.effects import DeckEffects
from spanlife.deck.model import deck_girders
from spanlife.deck.rows import deck_findings
from spanlife.deck.settings import Deck
from spanlife.traffic.summary import TrafficSummary


def deck_lives(
    deck: Deck, bridge: BridgeOptions, effects: DeckEffects, traffic: TrafficSummary, service: ServiceOptions
) -> Findings:
    """Assess every girder with nominal values, at each ADTT."""
    girders = zip(deck_girders(deck, deck.span(bridge.spans)), effects.girders, strict=True)
    findings = deck_findings(
        [assess_girder(*girder, service) for girder in girders], service, traffic.exposure
    )
    findings.caveats += deck_doubts(deck, effects.span, traffic)
    findings.caveats += [*bridge_doubts(bridge, traffic), *service_doubts(service, traffic.exposure)]
    return findings
