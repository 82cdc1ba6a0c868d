"""Dimensions, units as engineers type them, and numbers as people read them."""
