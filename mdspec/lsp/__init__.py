"""The language server: `server.py` speaks the protocol, and each feature is a function of a `Sheet`."""
