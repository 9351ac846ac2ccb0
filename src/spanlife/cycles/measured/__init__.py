"""Strain gauges as a source of cycles: a logger's files are read, screened and counted one by one."""
