"""Tolerance studies, sweeps and design search. Nothing is imported here, since most runs need none of it."""


class StudyError(Exception):
    """The study cannot be made. The message is for the user."""
