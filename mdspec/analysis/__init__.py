"""From the tree to a checked program: names resolved, and every dimension proved."""
