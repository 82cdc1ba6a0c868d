"""What a change to a spec did to the design."""
