"""An influence surface beside PyBTLS's at a step of 0.01 s: the same 100,000 vehicles, warm, one core each.

The traffic is synthetic, and the surface is made up: 57 by 33 points on a deck of 28 by 8 m. Both programs
have the surface and the traffic in memory. The times from the surface's file are shown beside that.

python -m benchmarks.surface
"""

import tempfile
from functools import partial
from pathlib import Path

import spanlife
from benchmarks.crossing import TIME_STEP, compare, cubes, write_traffic
from benchmarks.timing import Targets, timed
from spanlife.bridge.crossing.cycles import Crossing, detail_lines
from spanlife.bridge.settings import SectionOptions
from tests.bridge.surfaces import CENTRES, PEER_TRACK, grid, peer_simulation, write_grid

TARGET = 50


def cross(vehicles, lines, settings):
    crossing = Crossing(lines, settings)
    crossing.add(vehicles)
    return crossing.finish()


def main(targets, folder):
    path = write_traffic(folder / "traffic.txt")
    vehicles = spanlife.read_traffic(path)
    surface = {
        "influence_surface": write_grid(folder / "surface.csv", grid()),
        "lane_centres": CENTRES,
        "wheel_spacing": PEER_TRACK,
    }
    run, peer_cubes = peer_simulation(path, grid(), folder, TIME_STEP)
    _, peer = timed(run)
    settings = SectionOptions(spans=[28], **surface)
    cycles, ours = timed(
        partial(cross, vehicles, detail_lines(settings, settings).lines, settings), repeats=10
    )
    compare(targets, "surface", ours, peer, TARGET)
    targets.agrees("surface: Σ n·range³", cubes(cycles.ranges, cycles.counts), peer_cubes(), relative=0.005)
    unplaced = vehicles.but(lateral=None)
    for scatter in (0, 0.1):
        work = partial(spanlife.crossing_cycles, unplaced, 28, **surface, lateral_scatter=scatter)
        print(
            f"from the file, with a lateral scatter of {scatter:g} m: {timed(work, repeats=5)[1] * 1e3:.0f} "
            "ms"
        )


if __name__ == "__main__":
    with Targets() as targets, tempfile.TemporaryDirectory() as scratch:
        main(targets, Path(scratch))
