"""Recalculation in a running LibreOffice Calc.

It runs on Calc's main thread, as a user's does. On a thread that serves a remote script, Calc's
Python maps and unmaps a stack for every cell, which can cost more than all the rest.
"""

import sys
from functools import partial

from tests.benchmarks.timing import Figure, best_times
from tests.hosts.calc.live import live_calc
from xlreliab.cells.arguments import read_plain_cells
from xlreliab.functions import find
from xlreliab.hosts import resources
from xlreliab.hosts.calc import worker
from xlreliab.hosts.calc.extension.client import Client
from xlreliab.hosts.calc.extension.packing import packed
from xlreliab.hosts.calc.oxt import worker_command

CELLS, TURNS, MOST_RATIO = 10_000, 30, 10
_RECALCULATE = """
    start = time.perf_counter()
    for _ in range(runs):
        documents[number].calculateAll()
    result = (time.perf_counter() - start) / runs
"""
# No two cells have the same arguments, so that no reply can be reused.
_FILL = """
    documents.append(load(""))
    sheet = documents[-1].Sheets[0]
    rows = range(1, count + 1)
    sheet.getCellRangeByName(f"A1:D{count}").FormulaArray = tuple(
        (str(row % 50), str(1000 + row), formula.format(row=row), str(0.9 + row / 1e6))
        for row in rows
    )
    result = sheet.getCellRangeByName(f"C{count}").Value
"""
_CLOSE = "while documents: documents.pop().close(True)"
_FORMULAS = "=CHI2_BOUND(A{row};B{row};LEVEL)", "=2*B{row}/CHISQ.INV(LEVEL;2*A{row}+2)"
_KEEP_CACHED_VALUES = """
    settings = service("com.sun.star.configuration.ConfigurationProvider")
    path = options(nodepath="/org.openoffice.Office.Calc/Formula/Load")
    access = "com.sun.star.configuration.ConfigurationUpdateAccess"
    loading = settings.createInstanceWithArguments(access, path)
    loading.OOXMLRecalcMode = 1
    loading.commitChanges()
"""


def cells_times(run, confidence):
    """Ours and Calc's own take turns of about one length, so that a slow spell hits them alike."""
    formulas = [formula.replace("LEVEL", confidence) for formula in _FORMULAS]
    ours, native = (run(_FILL, formula=formula, count=CELLS) for formula in formulas)
    assert abs(ours / native - 1) < 1e-9
    turns = [
        (run(_RECALCULATE, number=0, runs=1), run(_RECALCULATE, number=1, runs=MOST_RATIO))
        for _ in range(TURNS)
    ]
    run(_CLOSE)
    return [min(times) for times in zip(*turns, strict=True)]


def shares(whole):
    """Where the time goes: the same calls, made from nearer and nearer to the mathematics."""
    function, client = find("CHI2_BOUND"), Client(worker_command(sys.executable))
    calls = [(float(row % 50), 1000.0 + row, 0.9) for row in range(1, CELLS + 1)]
    left_out = (None,) * (len(function.args) - 3)
    requests = [packed((function.name, (*(((x,),) for x in call), *left_out))) for call in calls]
    try:
        asked, answered, evaluated = best_times(
            lambda: [client.call(request) for request in requests],
            lambda: [worker.answer_call(request) for request in requests],
            lambda: [function.compute(*read_plain_cells(function, call)).value for call in calls],
            budget=3,
        )
    finally:
        client.close()
    return {
        "Calc, its bridge to Python and the extension": whole - asked,
        "the way to the worker and back": asked - answered,
        "the worker's unpacking and packing": answered - evaluated,
        "checking the cells, and the mathematics": evaluated,
    }


def template_time(run, name):
    """Only the first recalculation counts, since the worker then remembers the slow calls."""
    run("documents.append(load(path))", path=str(resources.template_path(name, "en")))
    seconds = run(_RECALCULATE, number=-1, runs=1)
    run(_CLOSE)
    return seconds


def measure():
    with live_calc() as run_anywhere:
        run = partial(run_anywhere, on_main_thread=True)
        run("documents = []")
        ours, native = cells_times(run, "0.9")
        job, peer = f"{CELLS:,} CHI2_BOUND cells", "Calc's CHISQ.INV"
        yield Figure(job, ours, peer, native, f"ratio ≤ {MOST_RATIO}", ours <= MOST_RATIO * native)
        for part, seconds in shares(ours).items():
            yield Figure(f"of which {part}", seconds, peer, native, "none", True)
        ours, native = cells_times(run, "D{row}")
        yield Figure(f"{job}, no confidence repeated", ours, peer, native, "none", True)
        run(_KEEP_CACHED_VALUES)
        imports = '=RELIAB_EXPLAIN("LIFE_MEAN";"weibull(scale=1; shape=2)")'
        run(_FILL, formula=imports, count=1)
        times = {name: template_time(run, name) for name in resources.template_names()}
        slowest = max(times, key=times.get)
        usual = sorted(times.values())[len(times) // 2]
        job = f"the slowest template ({slowest})"
        yield Figure(job, times[slowest], "the median template", usual, "1 s", times[slowest] <= 1)
