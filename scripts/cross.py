"""Drive a traffic over a bridge, and count the cycles of one detail's load effect."""

from spanlife.bridge.crossing.cycles import detail_lines
from spanlife.bridge.crossing.every_counting import Survey
from spanlife.bridge.crossing.rows import crossing_tables
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.bridge.sweep.history import check_lanes
from spanlife.cycles.cycle_file import read_cycles, write_cycles
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.store import read_with_progress


def main(step: Step) -> None:
    file = {"influence_line": str(step.path("influence"))} if step.inputs["influence"] else {}
    bridge, detail = BridgeOptions.pick(step.settings), DetailOptions.pick(step.settings | file)
    traffic = step.read("traffic").data
    influence = detail_lines(bridge, detail)
    check_lanes(influence.lines, traffic["lanes"])
    survey = Survey(influence.lines, bridge, traffic["timed"])
    write_cycles(step.outputs["cycles"], survey.cross(read_with_progress(step.path("vehicles"), "crossing")))
    effects = survey.effects(influence.caveats)
    tables = crossing_tables(effects, read_cycles(step.outputs["cycles"]), influence, bridge, detail)
    step.write("crossing", Result(tables, effects.to_dict(), effects.caveats))


if __name__ == "__main__":
    run(main, __doc__, inputs=["vehicles", "traffic", "influence"], outputs=["cycles", "crossing"])
