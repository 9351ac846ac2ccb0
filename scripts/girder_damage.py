"""Find the life and the code check of the tendons, bars and stirrups in every girder of a deck."""

from spanlife.bridge.settings import BridgeOptions
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.effects import DeckEffects
from spanlife.deck.lives import deck_lives
from spanlife.deck.settings import Deck
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.summary import TrafficSummary


def main(step: Step) -> None:
    findings = deck_lives(
        Deck.parse(step.settings.get("deck", {}), "deck"),
        BridgeOptions.pick(step.settings),
        DeckEffects.from_dict(step.read("effects").data),
        TrafficSummary.from_dict(step.read("traffic").data),
        ServiceOptions.pick(step.settings),
    )
    step.write("damage", Result.of(findings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["effects", "traffic"], outputs=["damage"])
