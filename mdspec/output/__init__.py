"""A result as text: for the terminal, and for programs."""
