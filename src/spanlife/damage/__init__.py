"""Miner's rule turns a loading and a design curve into a life."""
