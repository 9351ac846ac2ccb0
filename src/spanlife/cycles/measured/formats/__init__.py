"""Each format gives a file's columns as `Block`s. `reading.py` chooses among them by the first bytes."""
