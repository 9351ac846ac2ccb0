"""BTLS's MON format: kg, mm, km/h and milliseconds. The spacing after the last axle is the overhang."""

from spanlife.traffic.formats.btls import Layout
from spanlife.traffic.records.batch import KG

LAYOUT = Layout(
    head={
        "id": 9,
        "day": 2,
        "month": 2,
        "year": 4,
        "hour": 2,
        "minute": 2,
        "fraction": 5,
        "axles": 2,
        "groups": 2,
        "gross": 6,
        "speed": 3,
        "length": 5,
        "lane": 1,
        "direction": 1,
        "transverse": 4,
    },
    axle={"load": 5, "spacing": 5},
    force_unit=KG,
    steps_per_metre=1000,
    steps_per_speed=3.6,
    steps_per_second=1000,
    transverse_steps_per_metre=1000,
    first_direction=0,
    max_axles=99,
)
recognise, read, SETTINGS = LAYOUT.recognise, LAYOUT.read, LAYOUT.SETTINGS
