"""Drive a traffic over a multi-girder deck: each girder's cycles of moment, shear and torsion."""

from spanlife.bridge.settings import BridgeOptions
from spanlife.deck.crossing import cross_deck
from spanlife.deck.settings import CrossedDeck
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.store import read_with_progress


def main(step: Step) -> None:
    chunks = read_with_progress(step.path("vehicles"), "crossing the deck")
    deck = CrossedDeck.parse(step.settings.get("deck", {}), "deck")
    effects = cross_deck(deck, BridgeOptions.pick(step.settings), chunks)
    step.write("effects", Result(data=effects.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["vehicles"], outputs=["effects"])
