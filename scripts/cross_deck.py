"""Drive a traffic over a multi-girder deck: each girder's cycles of moment, shear and torsion."""

from functools import partial

from spanlife.bridge.settings import BridgeOptions
from spanlife.deck.crossing import cross_deck
from spanlife.deck.heaviest import with_weight_groups
from spanlife.deck.settings import CrossedDeck
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.store import read_with_progress
from spanlife.traffic.summary import TrafficSummary


def main(step: Step) -> None:
    deck, bridge = CrossedDeck.parse(step.settings.get("deck", {}), "deck"), BridgeOptions.pick(step.settings)
    read = partial(read_with_progress, step.path("vehicles"), "crossing the deck")
    truck_weight = TrafficSummary.from_dict(step.read("traffic").data).truck_weight
    effects = with_weight_groups(
        cross_deck(deck, bridge, read(), truck_weight), deck, bridge, read, truck_weight
    )
    step.write("effects", Result(data=effects.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["vehicles", "traffic"], outputs=["effects"])
