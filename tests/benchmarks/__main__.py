"""`python -m tests.benchmarks [TOPIC ...]` prints the figures as Markdown tables."""

import importlib
import pkgutil
import sys
from pathlib import Path

PREFIXES = (("M", 1e6), ("k", 1e3), ("", 1), ("m", 1e-3), ("µ", 1e-6))


def shown(value, unit):
    prefix, size = next((pair for pair in PREFIXES if value >= pair[1]), PREFIXES[-1])
    return f"{value / size:.3g} {prefix}{unit}"


def main(topics):
    modules = {module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])}
    for topic in topics or sorted(modules - {"__main__", "timing"}):
        print(f"\n### {topic}\n")
        print("| Job | Ours | Compared with | Its figure | Ratio | Target | Met |")
        print("|---|---|---|---|---|---|---|")
        for f in importlib.import_module(f"tests.benchmarks.{topic}").measure():
            ratio = f"{f.ours / f.theirs:.3g}"
            cells = (f.job, shown(f.ours, f.unit), f.peer, shown(f.theirs, f.unit), ratio, f.target)
            print("|", " | ".join(cells), "|", "yes" if f.met else "**no**", "|", flush=True)


main(sys.argv[1:])
