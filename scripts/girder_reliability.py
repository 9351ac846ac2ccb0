"""Find the reliability indexes of a deck's tendons, bars and stirrups, in every girder and for each ADTT."""

from spanlife.core.exposure import Exposure
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.effects import DeckEffects
from spanlife.deck.reliability import deck_reliability
from spanlife.deck.settings import Deck
from spanlife.deck.variables import file_doubts, variable_table
from spanlife.reliability.sampling.hypercube import Variable
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    options = ReliabilityOptions.parse(step.settings.get("reliability") or {}, "reliability")
    file = step.path("variables") if step.inputs["variables"] else None
    table = variable_table(options.variables, file)
    findings = deck_reliability(
        Deck.parse(step.settings.get("deck", {}), "deck"),
        DeckEffects.from_dict(step.read("effects").data),
        Exposure.from_dict(step.read("traffic").data["exposure"]),
        {name: Variable(**fields) for name, fields in table.items()},
        ServiceOptions.pick(step.settings),
        options,
        step.settings.get("seed", 1),
    )
    findings.caveats += file_doubts(file)
    step.write("reliability", Result.of(findings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["effects", "traffic", "variables"], outputs=["reliability"])
