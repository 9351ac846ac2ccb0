"""The sweep follows a load effect exactly, without a time step."""
