"""Recalculation in a running LibreOffice Calc."""

from tests.benchmarks.timing import Figure
from tests.hosts.calc.live import live_calc
from xlreliab.hosts import resources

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
        yield Figure(job, ours, "Calc's CHISQ.INV", native, "ratio ≤ 25", ours <= 25 * native)
        run(_KEEP_CACHED_VALUES)
        cells_time(run, '=RELIAB_EXPLAIN("LIFE_MEAN";"weibull(scale=1; shape=2)")', 1)  # imports
        times = {name: template_time(run, name) for name in resources.template_names()}
        slowest = max(times, key=times.get)
        usual = sorted(times.values())[len(times) // 2]
        job = f"the slowest template ({slowest})"
        yield Figure(job, times[slowest], "the median template", usual, "1 s", times[slowest] <= 1)
