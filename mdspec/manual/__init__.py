"""The element reference, made from the rules themselves: for `mdspec doc`, and as the pages of `docs/elements/`."""
