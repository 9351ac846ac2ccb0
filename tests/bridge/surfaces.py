"""Made-up influence surfaces, and PyBTLS's damage on one."""

import contextlib
import io
import tempfile
from pathlib import Path

import numpy as np

CENTRES = {1: 2.175, 2: 5.825}
#: PyBTLS's lanes, and its axles' width, as its effects on the surfaces y and y² show it. It takes a MON
#: file's vehicles to drive 1.8 m from their lane's edge.
LANE_WIDTH, PEER_TRACK = 3.65, 1.98


def rib(x, y):
    """This is no line times a lateral shape: it is a broad hump, and a narrow one beside a wheel path."""
    local = np.exp(-(((x - 11) / 2.5) ** 2) - ((y - 3) / 0.8) ** 2)
    return np.sin(np.pi * x / 28) * (1 - y / 9 + 2 * local)


def grid(shape=rib, x=None, y=None):
    """The matrix of a grid's file: y in the first row, and x in the first column."""
    x, y = np.linspace(0, 28, 57) if x is None else x, np.linspace(0, 8, 33) if y is None else y
    return np.block([[0, y], [x[:, None], shape(x[:, None], y) + 0 * y]])


def write_grid(path, matrix):
    np.savetxt(path, matrix, delimiter=",", fmt="%.17g")
    return str(path)


def peer_simulation(path, matrix, folder, time_step):
    """PyBTLS's simulation of a MON file's traffic, and a function that then gives its Σ n·range³."""
    import pybtls

    traffic = pybtls.TrafficLoader(no_lane=len(CENTRES))
    traffic.add_traffic(traffic=path, traffic_format=4)
    surface, bridge = pybtls.InfluenceSurface(), pybtls.Bridge(length=28.0, no_lane=len(CENTRES))
    surface.set_IS(matrix, [(y - 1.8, y - 1.8 + LANE_WIDTH) for y in CENTRES.values()])
    bridge.add_load_effect(surface)
    output = pybtls.OutputConfig()
    output.set_fatigue_output(write_rainflow_output=True)
    simulation = pybtls.Simulation(Path(tempfile.mkdtemp(dir=folder)))
    simulation.add_sim(bridge=bridge, traffic=traffic, output_config=output, time_step=time_step, tag="run")

    def run():
        with contextlib.redirect_stdout(io.StringIO()):
            simulation.run(no_core=1)

    def cubes():
        (counted,) = simulation.get_output()["run"].read_data("fatigue_rainflow").values()
        ranges, counts = counted.to_numpy().T
        return float(np.sum(counts * ranges**3))

    return run, cubes
