"""Histories are counted into cycles here, whatever their source."""
