"""A calculation sheet is one printed page on which a checker can follow a detail's life."""
