"""A traffic crosses a detail's influence lines, and its cycles are counted."""
