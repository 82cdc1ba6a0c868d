"""Mutates our own specs and rules, and runs each through the parser, the checker, the outputs and the formatter.

`python tests/fuzz/mutate.py SECONDS [SEED]` runs for that long, and prints each distinct fault with its input's seed.
"""

import json
import random
import re
import signal
import sys
import time
import traceback
from functools import cache
from pathlib import Path

from mdspec import report
from mdspec.checking import check_file
from mdspec.output import as_json, terminal
from mdspec.output.console import Console
from mdspec.review.formatting import format_text

ROOT = Path(__file__).parents[2]
TOKEN = re.compile(r'"[^"\n]*"|\d[\d.]*|\w+|\s+|.', re.S)
ODD = [
    *[
        "0",
        "-1",
        "1e99",
        "1e-99",
        "0.5",
        "1000000",
        "auto",
        "absent",
        "infinity",
        "yes",
        "this",
        "parent",
        "from",
        "to",
        "by",
        "in",
        "if",
        "else",
        "for",
        "where",
        "when",
    ],
    *[
        "otherwise",
        "each",
        "include",
        "inner",
        "expose",
        "parts",
        "size",
        "let",
        "step",
        "derive",
        "input",
        "check",
        "valid",
        "table",
        "min",
        "given",
        "least",
    ],
    *[
        "<",
        ">",
        "{",
        "}",
        "(",
        ")",
        "[",
        "]",
        ";",
        ",",
        ".",
        ":",
        "=",
        "==",
        "^",
        "*",
        "/",
        "-",
        "+",
        "|",
        '"',
        '"""',
        "#",
        "†",
        "±",
        "%",
        "\\",
        "->",
        "degC",
        "mm",
        "rpm",
        "é",
        "軸",
        "\x00",
        "\u202e",
    ],
    *("\n", "[]", "[1 to 3]", "1/0", "< >", '"{x}"', '""'),
]


@cache
def corpus():
    """Specs, and rule files, which a project may hold too."""
    specs = [*ROOT.glob("tests/cases/*/*.mds"), *ROOT.glob("examples/*.mds")]
    rules = [path for path in ROOT.glob("stdlib/*/*.mds") if path.parent.name != "kernels"]
    pages = "".join(page.read_text(encoding="utf-8") for page in sorted(ROOT.glob("docs/*.md")))
    groups = [[path.read_text(encoding="utf-8") for path in sorted(group)] for group in (specs, rules)]
    # A rule file is followed by its example, so that the mutated rule runs.
    groups[1] = [text + "\n".join(re.findall(r"^  example.*<\n((?:    .*\n)+)", text, re.M)) for text in groups[1]]
    return [*groups, re.findall(r"```mds\n(.*?)```", pages, re.S)]


def mutant(seed):
    chance = random.Random(seed)
    tokens = TOKEN.findall(re.sub(r"^#.*\n", "", chance.choice(chance.choice(corpus())), flags=re.M))
    for _ in range(chance.choice((1, 1, 1, 2, 3))):
        at = chance.choice([i for i, token in enumerate(tokens) if token.strip()] or [0])
        alike = [token for token in tokens if token[:1].isalpha() == tokens[at][:1].isalpha() and token.strip()]
        number = chance.choice(("0", "-" + tokens[at], "1e9", "1e-9", "1e60")) if tokens[at][:1].isdigit() else ""
        tokens[at] = chance.choice(
            (number, number, chance.choice(alike or [""]), chance.choice(ODD), f"{tokens[at]} {chance.choice(ODD)}")
        )
    return "".join(tokens)


def exercise(text):
    result = check_file("fuzz.mds", lambda path: text.encode()).result
    terminal.summary(result, Console(), all_values=True)
    json.dumps(as_json.file_data(result), allow_nan=False)
    assert (result.status == "error") == any(d.severity == "error" for d in result.diagnostics)
    assert not any(d.span.in_library for d in result.diagnostics)
    if result.status != "error":
        report.render(result, "html", report.Options())
    formatted = format_text(text)
    assert formatted is None or format_text(formatted) == formatted


def _hang(*_):
    raise TimeoutError


def main(seconds, seed=0):
    signal.signal(signal.SIGVTALRM, _hang)
    seen, first, end = set(), seed, time.monotonic() + seconds
    while time.monotonic() < end:
        signal.setitimer(signal.ITIMER_VIRTUAL, 10)
        try:
            exercise(mutant(seed))
        except Exception as error:
            place = [frame for frame in traceback.extract_tb(error.__traceback__) if str(ROOT) in frame.filename][-1]
            if (key := (type(error), place.filename, place.lineno)) not in seen:
                seen.add(key)
                print(f"seed {seed}: {error!r:.150} at {place.filename}:{place.lineno}: {place.line}", flush=True)
        seed += 1
    print(f"{seed - first} inputs, {len(seen)} distinct faults")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
