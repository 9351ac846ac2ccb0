"""A station's records become vehicles: in order of time, in the deck's lanes, and without faults."""
