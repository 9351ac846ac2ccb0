"""What each step of the resistance stage reports: rows of the result tables, and caveats."""
