"""The immutable record of a run. Every output renders it and computes nothing."""
