"""Runs a checked program on plain SI floats. Every value is worked out when it is first read."""
