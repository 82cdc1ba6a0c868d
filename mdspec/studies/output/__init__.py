"""Renders a study's result, and computes nothing. The terminal and the report print the same `view`."""
