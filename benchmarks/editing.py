"""Times the language server's answers to edits of a 500-line spec, over its standard streams.

The spec is copies of the conveyor example, each with its own load case. Results are those of the 60 lines on screen.
Usage: editing.py [--edits N]
"""

import argparse
import asyncio
import itertools
import os
import platform
import re
import statistics
import sys
import time
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "conveyor.mds"
URI = EXAMPLE.with_name("unsaved.mds").as_uri()
LINES, TARGET = 500, 100
PAUSES = (0.2, 0.4, 0.7, 1.0, 1.5, 2.5)
"""Seconds before an edit. In the longer ones the server sets about the whole spec, and must break off."""

EDITS = {
    "a bearing's life": lambda text, n: text.replace("life 30000 h", f"life {30001 + n} h", 1),
    "a motor's power, which its shaft, key and bearings read": lambda text, n: text.replace("15 kW", f"15.{n}1 kW", 1),
    "an unfinished formula": lambda text, n: text.replace("keyway yes", f"keyway yes; axial {n} N *", 1),
    "a comment": lambda text, n: f"# {n}\n{text}",
    "a material that every shaft and key reads": lambda text, n: text.replace("370 MPa", f"{371 + n} MPa", 1),
}


def spec():
    """The copies share the title block and the material."""
    head, body = re.split(r"(?=^load )", EXAMPLE.read_text("utf-8"), maxsplit=1, flags=re.M)
    names = "|".join(re.findall(r"^\w+ (\w+)", body, re.M))
    copies = range(-(-(LINES - head.count("\n")) // body.count("\n")))
    return head + "".join(re.sub(rf"(?<![\w.])({names})\b", rf"\1_{n}", body) for n in copies)


def processor_seconds(pid):
    """Where the system tells it. On a busy machine it says more than the clock."""
    path = Path(f"/proc/{pid}/schedstat")
    return int(path.read_text().split()[0]) / 1e9 if path.exists() else float("nan")


async def measure(count):
    text, client, published = spec(), LanguageClient("benchmark", "1"), asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    await client.start_io(sys.executable, "-m", "mdspec", "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.initialized(types.InitializedParams())
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(URI, "mds", 0, text)))
    screen = types.Range(types.Position(0, 0), types.Position(60, 0))
    hints = types.InlayHintParams(types.TextDocumentIdentifier(URI), screen)
    assert any("pass" in hint.label for hint in await client.text_document_inlay_hint_async(hints))
    # Completing a kind loads the whole library, which the server would otherwise do between the first edits.
    assert await client.text_document_completion_async(types.CompletionParams(hints.text_document, screen.start))
    await asyncio.sleep(8)
    versions, pauses = itertools.count(1), itertools.cycle(PAUSES)

    async def edit(changed):
        """Milliseconds to the first diagnostics and to the results, on the clock and of the server's processor."""
        await asyncio.sleep(next(pauses))
        document = types.VersionedTextDocumentIdentifier(version=next(versions), uri=URI)
        start, used = time.perf_counter(), processor_seconds(client._server.pid)
        change = types.TextDocumentContentChangeWholeDocument(changed)
        client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        while (await published.get()).version != document.version:
            pass
        first = time.perf_counter()
        assert await client.text_document_inlay_hint_async(hints)
        spent = first - start, time.perf_counter() - start, processor_seconds(client._server.pid) - used
        return [1000 * seconds for seconds in spent]

    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", end="; ")
    print(f"{len(text.splitlines())} lines; medians of {count} edits; target {TARGET} ms\n")
    print("| Edit | Errors shown | Results shown | Processor time to the results |\n|---|---|---|---|")
    for name, change in EDITS.items():
        await edit(change(text, count))
        times = [await edit(change(text, n)) for n in range(count)]
        print(f"| {name} |", *(f"{statistics.median(column):.0f} ms |" for column in zip(*times, strict=True)))
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=2 * len(PAUSES))
    asyncio.run(measure(parser.parse_args().edits))
