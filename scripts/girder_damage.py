"""Life and code check of the tendons, bars and stirrups in every girder of a deck, for each ADTT."""

from spanlife.bridge.dynamic import dynamic_caveats
from spanlife.bridge.settings import BridgeOptions
from spanlife.core.errors import InputError
from spanlife.damage.service import annual_scales
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.assessment import assess_girder
from spanlife.deck.effects import DeckEffects
from spanlife.deck.model import deck_girders
from spanlife.deck.rows import deck_tables, deck_warnings
from spanlife.deck.settings import Deck
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    bridge, service = BridgeOptions.pick(step.settings), ServiceOptions.pick(step.settings)
    deck = Deck.parse(step.settings.get("deck", {}), "deck")
    traffic, effects = step.read("traffic").data, DeckEffects.from_dict(step.read("effects").data)
    girders = zip(deck_girders(deck, deck.span(bridge.spans)), effects.girders, strict=True)
    assessed = [assess_girder(girder, own, service) for girder, own in girders]
    scales, caveats = [], dynamic_caveats(bridge)
    try:
        if not traffic["kept"]:
            raise InputError("The traffic has no vehicles, so it gives no life. Check its files and filters.")
        scales = annual_scales(service, traffic["days"], traffic["adtt"])
    except InputError as reason:  # the code check needs no traffic, and the rest of the study still runs
        caveats.append(str(reason))
    tables = deck_tables(assessed, service, scales, [*caveats, *traffic["caveats"]])
    step.write("damage", Result(tables, warnings=[*deck_warnings(assessed), *caveats]))


if __name__ == "__main__":
    run(main, __doc__, inputs=["effects", "traffic"], outputs=["damage"])
