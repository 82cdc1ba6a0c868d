"""Machine design as code."""
