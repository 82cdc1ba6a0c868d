"""Shorthand for tests that check a spec given as text."""

from mdspec.checking import check_file


def result(text, overrides=None, **files):
    """Further files are passed by name: `result('use "a.mds"', a="let x = 1")`."""
    contents = {"spec.mds": text, **{name if "." in name else f"{name}.mds": body for name, body in files.items()}}

    def read(path):
        if path not in contents:
            raise FileNotFoundError(path)
        return contents[path] if isinstance(contents[path], bytes) else contents[path].encode()

    return check_file("spec.mds", read, overrides).result


def _messages(found, severity):
    return [f"{d.message} {d.hint}".strip() for d in found.diagnostics if d.severity == severity]


def errors(text, **files):
    return _messages(result(text, **files), "error")


def sound(text, **files):
    """The result of a spec that must be free of errors."""
    found = result(text, **files)
    assert found.status != "error", _messages(found, "error")
    return found


def warnings(text, **files):
    return _messages(sound(text, **files), "warning")


def values(text, **files):
    return {path: value.value for path, value in sound(text, **files).values.items()}


def checks(text, **files):
    return {path: check.status for path, check in sound(text, **files).checks.items()}
