"""Weigh-in-motion records, or a fleet, become the vehicles that cross a bridge."""
