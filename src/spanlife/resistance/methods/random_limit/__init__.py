"""Pascual and Meeker's model bends the S-N line towards a random fatigue limit."""
