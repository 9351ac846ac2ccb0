"""A fleet gives synthetic traffic for a site without records."""
