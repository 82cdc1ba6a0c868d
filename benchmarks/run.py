"""Times whole processes of mdspec and of a peer in turn, and prints their ratios. `make bench` runs it.

Usage: run.py [--pairs N] [WORD ...]    only the rows whose name holds one of the words
"""

import argparse
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
MDSPEC = str(Path(sys.executable).with_name("mdspec"))


def shafts(folder, count):
    path = folder / f"{count}.mds"
    line = "shaft S{} < torque {} N*m; moment {} N*m; keyway yes; diameter 60 mm >\n"
    path.write_text("".join(line.format(i, 500 + i % 200, 200 + i % 97) for i in range(count)))
    return path


def peer(name, *arguments):
    return [sys.executable, HERE / "peers" / f"{name}.py", *arguments]


def rows(folder):
    """Name, our command, the peer's, the target ratio, and whether our cache starts empty."""
    scatter = folder / "scatter.mds"
    scatter.write_text("shaft S < torque 600 N*m +- 15 %; moment 400 N*m +- 20 %; keyway yes; diameter 49 mm >\n")
    one, thousand, many = ([MDSPEC, "check", shafts(folder, count)] for count in (1, 1000, 10_000))
    report = [MDSPEC, "report", thousand[-1], "-o", folder / "ours.html"]
    tolerance = [MDSPEC, "tolerance", scatter, "--samples", 10**6]
    gearbox = [MDSPEC, "check", HERE.parent / "examples" / "gearbox" / "gearbox.mds"]
    return [
        ("check, one shaft", one, peer("pint_shafts", 1), 0.30, False),
        ("check, one shaft, empty cache", one, peer("pint_shafts", 1), 2.5, True),
        ("check, the gearbox", gearbox, peer("pint_shafts", 1), 1.0, False),
        ("check, 10,000 shafts", many, peer("pint_shafts", 10_000), 0.33, False),
        ("check, 10,000 against our 1,000", many, thousand, 11, False),
        ("report, 1,000 shafts", report, peer("efficalc_shafts", 1000, folder / "peer.html"), 0.20, False),
        ("tolerance, a million samples", tolerance, peer("numpy_tolerance", 10**6), 2.5, False),
    ]


def measure(command, cache):
    """Seconds on the clock, and the peak memory in MB."""
    # Installed packages come with their bytecode, so a checkout must be allowed to keep its own.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    child = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, env=environment | {"MDSPEC_CACHE": cache}
    )
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in ((0, 1) if "tolerance" in command else (0,)):
        sys.exit(f"failed: {command}")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=5)
    parser.add_argument("words", nargs="*")
    args = parser.parse_args()
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}; medians of {args.pairs}"
        " pairs\n"
    )
    print("| Work | mdspec | Peer | Ratio | Target | mdspec's memory |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, ours, theirs, target, cold in rows(Path(folder)):
            if args.words and not any(word in name for word in args.words):
                continue
            warm = os.path.join(folder, "cache")
            measure(ours, warm)
            caches = [tempfile.mkdtemp(dir=folder) if cold else warm for _ in range(args.pairs)]
            pairs = [(measure(ours, cache), measure(theirs, warm)) for cache in caches]
            own, other = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
            ratio = statistics.median(a[0] / b[0] for a, b in pairs)
            memory = max(a[1] for a, _ in pairs)
            print(f"| {name} | {own:.2f} s | {other:.2f} s | {ratio:.2f} | {target} | {memory:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
