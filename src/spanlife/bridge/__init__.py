"""Vehicles cross influence lines here, and leave cycles of a load effect."""
