"""Formulas as they are printed: one tree of boxes, and a module for each markup that it is written in."""
