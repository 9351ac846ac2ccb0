"""The charts of each subject, made from the result tables."""
