"""Calculations under review: their plain form, what a change did to them, and how a value came about."""
