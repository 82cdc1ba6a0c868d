"""`python -m mdspec`."""

import sys

from mdspec.cli import main

if __name__ == "__main__":
    sys.exit(main())
