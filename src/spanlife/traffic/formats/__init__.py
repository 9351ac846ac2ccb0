"""Formats of weigh-in-motion records.

To add one, write a module with ``recognise(start: str) -> float`` (the share of the file's first lines that
fit, 0 to 1), ``read(path, options, log) -> Iterator[Records]`` and ``SETTINGS`` (the reading options that it
has a use for), and list it here.
"""

#: Module name -> what the report calls the format. `table` takes whatever no other format recognises.
FORMATS = {
    "siwim_xml": "SiWIM XML",
    "mon": "MON",
    "siwim_nswd": "SiWIM nswd",
    "ragged_csv": "ragged CSV",
    "fhwa": "FHWA W records",
    "castor": "CASTOR",
    "bedit": "BeDIT",
    "ditis": "DITIS",
    "table": "plain table",
}
