"""The bilinear model cuts a straight S-N line off at a random fatigue limit."""
