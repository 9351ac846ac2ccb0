"""Whoever does what a message says gets the right trucks, or the next question."""

import ast
import re
from pathlib import Path

import pytest
import yaml

import spanlife.traffic
from spanlife import InputError, read_traffic
from spanlife.core.settings import Settings, alternatives
from spanlife.traffic.settings import FleetOptions, RecordOptions, SelectionOptions
from spanlife.traffic.synthetic.fleet import Fleet, Presence, VehicleClass

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LOADS, SPACINGS = [58.86, 107.91, 78.48], [0, 3.6, 5.8]
SOUND = "W1 (kN),W2 (kN),W3 (kN),S1 (m),S2 (m)", "58.86,107.91,78.48,3.6,5.8"
#: A header and a row of the same truck, and what the user knows where the file leaves a choice.
FILES = {
    "wheels without a side": ("W1,W2,W3,P1,P2,P3,S1,S2", "29,54,39,29.86,53.91,39.48,3.6,5.8", {}),
    "unusual spacings": ("W1,W2,W3,A 1-2,A 2-3", SOUND[1], {}),
    "positions": ("W1,W2,W3,W4,D1,D2,D3,D4", "58.86,107.91,78.48,70,0,3.6,9.4,15.2", {}),
    "positions in mm": (
        "W1 (kN),W2 (kN),W3 (kN),W4 (kN),D2,D3,D4",
        "58.86,107.91,78.48,70,3600,9400,10700",
        {},
    ),
    "feet": ("W1 (kN),W2 (kN),W3 (kN),S1,S2", "58.86,107.91,78.48,11.81,19.03", {}),
    "millimetres": ("W1 (kN),W2 (kN),W3 (kN),S1,S2", "58.86,107.91,78.48,3600,5800", {}),
    "kips and feet": ("W1,W2,W3,S1,S2", "13.23,24.25,17.64,11.81,19.03", {"loads": "kip"}),
    "kilograms": ("W1,W2,W3,S1 (m),S2 (m)", "6000,11000,8000,3.6,5.8", {"loads": "kg"}),
    "tonnes": ("W1,W2,W3,S1 (m),S2 (m)", "6,11,8,3.6,5.8", {"loads": "t"}),
    "short tons": ("W1 (tons),W2 (tons),W3 (tons),S1,S2", "6.614,12.125,8.818,3.6,5.8", {}),
    "speed": (f"{SOUND[0]},Speed", f"{SOUND[1]},80", {"speed": "km/h"}),
    "stations": (f"{SOUND[0]},Site", f"{SOUND[1]},{{word}}: km 7", {}),
    "stations in one word": (f"{SOUND[0]},SiteID", f"{SOUND[1]},{{word}}", {}),
    "lanes": (f"{SOUND[0]},Lane", f"{SOUND[1]},{{word}}", {}),
    "lanes with punctuation": (f"{SOUND[0]},Lane", f"{SOUND[1]},lane: {{word}}", {}),
    "lanes by direction": (f"{SOUND[0]},Lane,Direction", f"{SOUND[1]},{{word}},N", {}),
}


def followed(message, settings, known):
    """The settings with the first one that the message writes out. A gap must list the user's unit."""
    advice = yaml.safe_load(re.search(r"`(\w+: [^`]+)`", message)[1])
    for key, unit in advice.get("units", {}).items():
        if unit == "...":
            assert known[key] in re.search(rf"The {key} could be in ([^.]+)\.", message)[1].split(" or ")
            advice["units"][key] = known[key]
    return settings | {
        key: settings.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in advice.items()
    }


@pytest.mark.parametrize("time", ["Timestamp", "When"])
@pytest.mark.parametrize("case", FILES)
def test_following_the_messages_gives_the_right_truck(tmp_path, case, time):
    header, row, known = FILES[case]
    rows = [f"2023-05-15 08:0{i}:05,{row.format(word='fast' if i % 3 else 'slow')}\n" for i in range(9)]
    (tmp_path / "a.csv").write_text(f"{time},{header}\n" + "".join(rows))
    settings = {}
    for _ in range(5):
        try:
            vehicles = read_traffic(tmp_path / "a.csv", **settings)
            messages = [caveat.text for caveat in vehicles.caveats if caveat.severity == "doubt"]
        except InputError as error:
            messages = [str(error)]
        if not messages:
            break
        settings = followed(messages[0], settings, known)
    assert settings and not messages
    assert vehicles.axle_load[:3] == pytest.approx(LOADS, rel=1e-3)
    assert vehicles.axle_spacing[:3] == pytest.approx(SPACINGS, rel=1e-3)
    assert vehicles.time[0] % 3600 % 60 == 5


def test_no_unit_is_offered_where_none_fits(tmp_path):
    (tmp_path / "a.csv").write_text("W1,W2,S1 (m)\n6000000,11000000,3.6\n")
    with pytest.raises(InputError, match="No usual unit suits the loads: check their columns"):
        read_traffic(tmp_path / "a.csv")


def test_a_filter_that_is_switched_off_as_advised_gives_the_trucks_back(tmp_path):
    (tmp_path / "a.csv").write_text(f"time (s),{SOUND[0]}\n0,{SOUND[1]}\n99,60,60,60,3.6,5.8\n")
    filters = {"preset": "brazil", "max_gross": 200}
    (doubt,) = [one for one in read_traffic(tmp_path / "a.csv", filters).caveats if one.severity == "doubt"]
    assert len(read_traffic(tmp_path / "a.csv", followed(doubt.text, filters, {}))) == 2


def keys(group, prefix=""):
    for name, field in group.model_fields.items():
        yield from (name, prefix + name)
        for kind in alternatives(field.annotation):
            if isinstance(kind, type) and issubclass(kind, Settings):
                yield from keys(kind, f"{name}.")


def test_every_setting_that_a_message_names_exists():
    groups = (RecordOptions, SelectionOptions, FleetOptions, Fleet, VehicleClass, Presence)
    known = {key for group in groups for key in keys(group)} | {"files", "stress_per_effect"}
    named = set()
    package = Path(spanlife.traffic.__file__).parent
    for path in set(package.rglob("*.py")) - {package / "tables.py"}:
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
                named.update(re.findall(r"`([a-z_]+(?:\.[a-z_]+)?)[`:]", node.value))
    assert len(named) > 20 and named <= known
