"""A straight S-N line that borrows its slope and scatter from published series of like details."""
