"""Recalculation in a running LibreOffice Calc."""

import sys

from tests.benchmarks.timing import Figure, best_times
from tests.hosts.calc.live import live_calc
from xlreliab.cells.evaluate import evaluate
from xlreliab.functions import find
from xlreliab.hosts import resources
from xlreliab.hosts.calc import worker
from xlreliab.hosts.calc.extension.client import Client
from xlreliab.hosts.calc.extension.packing import packed
from xlreliab.hosts.calc.oxt import worker_command

CELLS = 10_000
_RECALCULATE = """
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        document.calculateAll()
        times.append(time.perf_counter() - start)
    result = min(times)
    document.close(True)
"""
# No two cells have the same arguments, so that nothing can be reused.
_FILL = """
    document = load("")
    sheet = document.Sheets[0]
    rows = range(1, count + 1)
    sheet.getCellRangeByName(f"A1:C{count}").FormulaArray = tuple(
        (str(row % 50), str(1000 + row), formula.format(row=row)) for row in rows
    )
    result = sheet.getCellRangeByName(f"C{count}").Value
"""
_KEEP_CACHED_VALUES = """
    settings = service("com.sun.star.configuration.ConfigurationProvider")
    path = options(nodepath="/org.openoffice.Office.Calc/Formula/Load")
    access = "com.sun.star.configuration.ConfigurationUpdateAccess"
    loading = settings.createInstanceWithArguments(access, path)
    loading.OOXMLRecalcMode = 1
    loading.commitChanges()
"""


def cells_time(run, formula, count=CELLS):
    last = run(_FILL, formula=formula, count=count)
    return last, run(_RECALCULATE, runs=15)


def shares(whole):
    """Where the time goes: the same calls, made from nearer and nearer to the mathematics."""
    function, client = find("CHI2_BOUND"), Client(worker_command(sys.executable))
    calls = [(float(row % 50), 1000.0 + row, 0.9) for row in range(1, CELLS + 1)]
    left_out = (None,) * (len(function.args) - 3)
    lines = [packed((function.name, (*(((x,),) for x in call), *left_out))) for call in calls]
    try:
        asked, answered, evaluated = best_times(
            lambda: [client.ask(line) for line in lines],
            lambda: [worker.answer_call(line) for line in lines],
            lambda: [evaluate(function, call) for call in calls],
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
    run("document = load(path)", path=str(resources.template_path(name, "en")))
    return run(_RECALCULATE, runs=1)


def measure():
    with live_calc() as run:
        value, ours = cells_time(run, "=CHI2_BOUND(A{row};B{row};0.9)")
        expected, native = cells_time(run, "=2*B{row}/CHISQ.INV(0.9;2*A{row}+2)")
        assert abs(value / expected - 1) < 1e-9
        job = f"{CELLS:,} CHI2_BOUND cells"
        yield Figure(job, ours, "Calc's CHISQ.INV", native, "ratio ≤ 10", ours <= 10 * native)
        for part, seconds in shares(ours).items():
            yield Figure(f"of which {part}", seconds, "Calc's CHISQ.INV", native, "none", True)
        run(_KEEP_CACHED_VALUES)
        cells_time(run, '=RELIAB_EXPLAIN("LIFE_MEAN";"weibull(scale=1; shape=2)")', 1)  # imports
        times = {name: template_time(run, name) for name in resources.template_names()}
        slowest = max(times, key=times.get)
        usual = sorted(times.values())[len(times) // 2]
        job = f"the slowest template ({slowest})"
        yield Figure(job, times[slowest], "the median template", usual, "1 s", times[slowest] <= 1)
