"""`python -m mdspec`."""

from mdspec.cli import entry

if __name__ == "__main__":
    entry()
