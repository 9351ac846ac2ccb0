"""Every input is held to these limits, which lie well above real use."""

MB = 2**20

#: The content of one file, after unpacking.
MAX_FILE_BYTES = 64 * 1024 * MB
#: How many times its own size a packed file may unpack to. Records and sheets reach about 20.
MAX_PACKING_RATIO = 200
#: Content up to this size is not held to that ratio.
FREE_UNPACKED_BYTES = 16 * MB

MAX_LINE_CHARACTERS = 1_000_000
MAX_COLUMNS = 16_384
#: A table that is read whole (tests, influence lines). Traffic is read in batches, and has no such limit.
MAX_ROWS = 1_100_000
MAX_TABLE_CHARACTERS = 100_000_000
#: A table that is read whole, or all sheets of a workbook: rows times columns, empty cells included.
MAX_CELLS = 30_000_000
#: How far down a header is looked for.
MAX_HEADER_ROW = 500

MAX_WORKBOOK_BYTES = 1024 * MB  # unpacked
MAX_WORKBOOK_PARTS = 10_000

MAX_YAML_BYTES = 2 * MB
MAX_YAML_DEPTH = 50
#: Keys and values, with every alias written out.
MAX_YAML_VALUES = 100_000
#: Their text, with every alias written out.
MAX_YAML_CHARACTERS = 20_000_000
