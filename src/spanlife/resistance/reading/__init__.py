"""Fatigue tests are read here, as laboratories save them."""
