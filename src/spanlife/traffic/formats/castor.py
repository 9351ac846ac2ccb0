"""BTLS's CASTOR format: 100 kg, dm, dm/s and hundredths of a second; up to 9 axles."""

from spanlife.traffic.formats.btls import Layout
from spanlife.traffic.records.batch import KG

LAYOUT = Layout(
    head={
        "id": 4,
        "day": 2,
        "month": 2,
        "year": 2,
        "hour": 2,
        "minute": 2,
        "second": 2,
        "fraction": 2,
        "speed": 3,
        "gross": 4,
        "length": 3,
        "axles": 1,
        "direction": 1,
        "lane": 1,
        "transverse": 3,
    },
    axle={"load": 3, "spacing": 2},
    force_unit=100 * KG,
    steps_per_metre=10,
    steps_per_speed=10,
    steps_per_second=100,
    transverse_steps_per_metre=10,
    first_direction=1,
    max_axles=9,
)
recognise, read, SETTINGS = LAYOUT.recognise, LAYOUT.read, LAYOUT.SETTINGS
