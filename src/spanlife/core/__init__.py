"""What every stage shares: errors, paths, settings, caveats and the declaration of result tables."""
