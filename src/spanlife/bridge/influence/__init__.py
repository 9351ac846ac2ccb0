"""Influence lines come from a beam's spans or from a file."""
