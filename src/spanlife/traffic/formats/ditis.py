"""BTLS's DITIS format: as BeDIT, with a year of four digits, track widths and directions from 1."""

from dataclasses import replace

from spanlife.traffic.formats.bedit import LAYOUT as BEDIT

LAYOUT = replace(
    BEDIT,
    head=BEDIT.head | {"year": 4},
    axle={"load": 3, "track": 3, "spacing": 3},
    transverse_steps_per_metre=100,
    first_direction=1,
)
recognise, read, SETTINGS = LAYOUT.recognise, LAYOUT.read, LAYOUT.SETTINGS
