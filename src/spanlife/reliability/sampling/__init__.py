"""The samplers estimate a probability of failure from draws."""
