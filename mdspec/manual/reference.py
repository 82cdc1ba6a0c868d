"""The pages of `docs/elements/`. `make reference` writes them: `python -m mdspec.manual.reference FOLDER`."""

from __future__ import annotations

import sys
from pathlib import Path

from mdspec.analysis.types import bare
from mdspec.manual.blocks import Block, Heading, Link, Links, Paragraph, legend
from mdspec.manual.contents import by_family, kind_list
from mdspec.manual.data import data_link, data_page
from mdspec.manual.kinds import kind_page
from mdspec.manual.rendering import as_markdown
from mdspec.manual.shelf import DATA, Shelf

STAMP = "<!-- Generated from stdlib/ by `make reference`. Edit the rules, not this page. -->\n"

_HOW_TO_READ = (
    "Each page is made from the rule that runs, and `mdspec doc KIND` prints the same in a terminal.",
    "A field is what a spec may give. Any unit of its dimension will do; the one in brackets is that of SI output. "
    "A spec can read fields and results (`S1.diameter`), but not intermediate steps.",
    "Formulas use the symbols that follow the names. Where a value has several, the first whose `when` holds is used. "
    "A default that is used, or a value in `assume(…)`, is listed as an assumption. In a message, `{name}` stands for "
    "that value. A number such as [1] points to the page's sources.",
    "† and `typical(…)` mean: typical value, confirm. ‡ and `house(…)` mean: mdspec's default. No source or standard "
    "is cited for either.",
)


def pages() -> dict[str, str]:
    """Each page's text, by its path in the folder."""
    shelf = Shelf()
    found = {f"{bare(key)}.md": kind_page(shelf, key) for key in shelf.kinds()}
    found["materials.md"] = _collection(shelf, "Materials", shelf.datasheets())
    links = [Link("materials", "The library's materials, with their properties", "materials.md")]
    for family, keys in by_family(shelf, shelf.data(*DATA), False).items():
        title = f"Tables, series and functions: {family}"
        found[f"data/{family}.md"] = _collection(shelf, title, keys)
        links.append(Link(f"data/{family}", "Tables, series and functions", f"data/{family}.md"))
    found["README.md"] = [
        Heading(1, "Element reference"),
        *map(Paragraph, _HOW_TO_READ),
        *kind_list(shelf),
        Heading(2, "Data"),
        Links(links),
    ]
    return {path: STAMP + as_markdown(blocks, "../" * path.count("/")) for path, blocks in found.items()}


def _collection(shelf: Shelf, title: str, keys: list[str]) -> list[Block]:
    blocks = [block for key in keys for block in data_page(shelf, key, 2)]
    return [Heading(1, title), *legend(blocks), Links([data_link(shelf, key) for key in keys]), *blocks]


def write(folder: Path) -> None:
    """Pages that it wrote earlier and that no longer have a rule are removed."""
    fresh = {folder / path: text for path, text in pages().items()}
    for old in folder.rglob("*.md"):
        if old not in fresh and old.read_text(encoding="utf-8").startswith(STAMP):
            old.unlink()
    for path, text in fresh.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
