"""The optimisers and samplers that the methods share know nothing of fatigue."""
