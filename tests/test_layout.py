"""What the project promises of its own files."""

import re
from pathlib import Path

from mdspec.cli import main
from mdspec.loading.library import Library

ROOT = Path(__file__).parents[1]


def test_the_library_and_the_examples_are_in_the_plain_form(capsys):
    assert main(["fmt", "--check", str(ROOT / "stdlib"), str(ROOT / "examples")]) == 0, capsys.readouterr().out


def test_every_definition_of_the_library_is_sound_and_has_one_home():
    library = Library()
    library.check_all()
    assert [diagnostic.message for diagnostic in library.diagnostics] == []
    written = sum(len(library.parsed(path).statements) for path in library.files)
    assert written == len(library.kinds) + len(library.values)


def test_the_python_package_knows_no_machine_element():
    elements = re.compile(r"\b(shaft|gear|pulley|rivet|clutch)s?\b", re.I)
    naming = [
        path.name for path in (ROOT / "mdspec").rglob("*.py") if elements.search(path.read_text(encoding="utf-8"))
    ]
    assert naming == []
