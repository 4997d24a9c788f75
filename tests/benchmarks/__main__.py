"""`python -m tests.benchmarks [TOPIC ...]` prints the figures as Markdown tables."""

import importlib
import pkgutil
import sys
from pathlib import Path


def shown(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def main(topics):
    modules = {module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])}
    for topic in topics or sorted(modules - {"__main__", "timing"}):
        print(f"\n### {topic}\n")
        print("| Job | Ours | Compared with | Its time | Ratio | Target | Met |")
        print("|---|---|---|---|---|---|---|")
        for f in importlib.import_module(f"tests.benchmarks.{topic}").measure():
            ratio = f"{f.seconds / f.peer_seconds:.3g}"
            cells = (f.job, shown(f.seconds), f.peer, shown(f.peer_seconds), ratio, f.target)
            print("|", " | ".join(cells), "|", "yes" if f.met else "**no**", "|", flush=True)


main(sys.argv[1:])
