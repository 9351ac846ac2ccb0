"""BTLS's BeDIT format: as CASTOR, with up to 20 axles, longer spacings and directions from 0."""

from dataclasses import replace

from spanlife.traffic.formats.castor import LAYOUT as CASTOR

LAYOUT = replace(
    CASTOR, head=CASTOR.head | {"axles": 2}, axle={"load": 3, "spacing": 3}, first_direction=0, max_axles=20
)
recognise, read, SETTINGS = LAYOUT.recognise, LAYOUT.read, LAYOUT.SETTINGS
