"""Inspections that find no crack raise β. Past ones update it, and planned ones keep it at its target."""
