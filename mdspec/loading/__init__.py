"""The one place that reads specs and the library. The stages below it see only sources."""
