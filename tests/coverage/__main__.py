"""`python -m tests.coverage [PATTERN] [RUNS]` prints the coverage study as a Markdown table.

PATTERN is searched for in "module: case". It exits with 1 if a share breaks its promise.
"""

import re
import sys

from tests.coverage.study import NO_PROMISE, all_cases, measure

ERRORS = 2  # standard errors allowed for the simulation itself


def main(pattern="", runs=None):
    print("| Case | Samples | Lower/upper bound held, % | Range | Promise kept |")
    print("|---|---|---|---|---|")
    broken = False
    for module, case in all_cases():
        if not re.search(pattern, name := f"{module}: {case.name}"):
            continue
        result = measure(case, int(runs or case.runs))
        each = [f"{target} {100 * a:.1f}/{100 * b:.1f}" for target, (a, b) in result.shares.items()]
        result = result.without(case.warns_of)
        shares = [100 * share for pair in result.shares.values() for share in pair]
        kept = result.keeps(case.promise, ERRORS)
        verdict = "" if case.promise == NO_PROMISE else "yes" if kept else "**no**"
        cells = name, result.kept, "; ".join(each), f"{min(shares):.1f}–{max(shares):.1f}", verdict
        print("|", " | ".join(map(str, cells)), "|", flush=True)
        broken |= not kept
    return int(broken)


sys.exit(main(*sys.argv[1:]))
