"""The fatigue checks of EN 1993-2 and of AASHTO, as those codes prescribe them."""
