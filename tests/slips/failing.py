"""Sound studies that fail narrowly, so that almost any slip to the unsafe side would make them pass.

Each is a dictionary of files: YAML as a dictionary, a table as a DataFrame. All numbers are invented.
"""

import numpy as np
import pandas as pd

SEED = 11


def with_fleet():
    """A fleet file, the user's curve, growth and partial factors."""
    rigid = {"share": 40, "gross": {"min": 70, "mean": 150, "max": 260}, "loads": [6, 10], "spacings": [4.8]}
    semi = {"share": 60, "loads": [70, 150, 90, 90, 90], "spacings": [3.2, 5.2, 1.3, 1.3]}
    lanes = {1: {"share": 80, "speed_kmh": 80}, 2: {"share": 20, "speed_kmh": 90}}
    fleet = {"title": "Invented", "adtt": 150, "lanes": lanes, "classes": {"rigid": rigid, "semi": semi}}
    detail = {"effect": "moment", "at": 11, "lane_shares": {1: 0.6, 2: 0.3}, "stress_per_effect": 0.0205}
    bridge = {
        "spans": [24],
        "adtt": [1500],
        "dynamic_factor": 1.15,
        "years_served": 40,
        "design_life": 100,
        "traffic_growth": 0.015,
        "past_growth": 0.02,
        "load_factor": 1.1,
        "strength_factor": 1.15,
        "reliability": {"target": 3.1, "stress_cv": 0.1, "miner_cv": 0.3, "scatter": 0.2, "median_offset": 2},
        "details": {"weld": detail | {"curves": ["mine"]}},
    }
    config = {
        "curves": {"mine": {"knee_stress": 52, "knee_cycles": 5e6, "slopes": [3, 5], "cutoff_cycles": 1e8}},
        "traffic": {"site": {"fleet": "fleet.yaml", "days": 7}},
        "bridges": {"road": bridge},
    }
    return {"config.yaml": config, "fleet.yaml": fleet}


def with_records():
    """A week of weigh-in-motion records with filters, over a continuous beam."""
    rng, count = np.random.default_rng(SEED), 700
    seconds = np.sort(rng.uniform(0, 7 * 86400, count)).round(1)
    loads = {
        f"W{axle} [kN]": rng.uniform(0.75, 1.25, count) * mean
        for axle, mean in enumerate((60, 100, 80, 80), 1)
    }
    spacings = {
        f"S{gap} [m]": rng.uniform(0.95, 1.05, count) * mean for gap, mean in enumerate((3.7, 5.8, 1.3), 1)
    }
    records = pd.DataFrame(
        {
            "lane": 1 + (rng.random(count) < 0.2),
            "speed [km/h]": rng.uniform(70, 90, count),
            **loads,
            **spacings,
        }
    ).round(2)
    records.insert(0, "time", pd.Timestamp("2020-06-01") + pd.to_timedelta(seconds, "s"))
    filters = {"min_gross": 62, "max_gross": 1500, "min_axle": 10, "max_axle": 250, "max_speed_kmh": 170}
    site = {"files": "wim.csv", "days": 7, "truck_weight": 62, "filters": filters | {"min_spacing": 0.9}}
    detail = {"effect": "moment", "at": 35, "lane_shares": {1: 0.6, 2: 0.3}, "stress_per_effect": 0.053}
    bridge = {"spans": [20, 30, 20], "dynamic_factor": "almeida", "design_life": 100}
    bridge["details"] = {"weld": detail | {"curves": ["en1993_71"]}}
    return {"config.yaml": {"traffic": {"site": site}, "bridges": {"road": bridge}}, "wim.csv": records}


def with_tests():
    """A curve fitted to the user's tests, and an influence line from a file."""
    stress = np.resize([90.0, 120.0, 160.0, 220.0], 16)
    cycles = 2e12 / stress**3 * np.random.default_rng(SEED).lognormal(0, 0.3, len(stress))
    tests = pd.DataFrame({"stress [MPa]": stress, "cycles": cycles.round(), "runout": 0})
    position = np.linspace(0, 24, 9)
    line = pd.DataFrame({"position [m]": position, "ordinate": 6 - np.abs(position - 12) / 2})
    detail = {
        "influence_line": "line.csv",
        "unit_load": 1,
        "lane_shares": {1: 0.6},
        "stress_per_effect": 0.034,
    }
    bridge = {"spans": [24], "dynamic_factor": 1.1, "design_life": 100}
    bridge["details"] = {"weld": detail | {"curves": ["lab/least_squares"]}}
    config = {
        "methods": ["least_squares"],
        "datasets": {"lab": {"files": "tests.csv", "slope": 3, "knee_cycles": 1e7, "runout_cycles": 1e7}},
        "traffic": {"site": {"fleet": "flm4_long", "adtt": 200, "days": 7}},
        "bridges": {"road": bridge},
    }
    return {"config.yaml": config, "tests.csv": tests, "line.csv": line}


STUDIES = {"fleet": with_fleet, "records": with_records, "tests": with_tests}
