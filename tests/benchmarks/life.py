"""Life data: a censored Weibull fit beside the peers, and the slowest everyday formulas."""

import warnings
from functools import partial

import numpy as np
from scipy import stats

from tests.benchmarks.timing import Figure, best_time, best_times, ratio_figure
from tests.functions.life.logs import draw_log
from tests.functions.life.oracles import TRUE, Data, draw, scipy_law
from xlreliab import call

TIMES_FASTER_THAN_SURPYVAL = {100: 75, 100_000: 15}


def censored(law, rows, plan="random"):
    data = draw(scipy_law(law), rows, plan, np.random.default_rng(7), 0.7)
    order = np.random.default_rng(8).permutation(len(data.times))
    return data._make(column[order] for column in data)


def ranges(data):
    """Columns of cells, as a host passes them."""
    return [[[cell] for cell in column] for column in data.cells]


def peers(data):
    """Each peer gets arrays, and returns its Weibull shape."""
    times, failed, _ = data
    sample = stats.CensoredData.right_censored(times, ~failed)
    yield "scipy.stats", lambda: stats.weibull_min.fit(sample, floc=0)[0]
    try:
        import surpyval
        from reliability.Fitters import Fit_Weibull_2P
    except ImportError:
        return
    quiet = {"show_probability_plot": False, "print_results": False}
    yield "reliability", lambda: Fit_Weibull_2P(times[failed], times[~failed], **quiet).beta
    flags = (~failed).astype(int)
    yield "SurPyval", lambda: surpyval.Weibull.fit(times, flags).params[1]


def fits():
    for rows, wanted in TIMES_FASTER_THAN_SURPYVAL.items():
        data = censored("weibull", rows)
        times, status, _ = ranges(data)
        ours = partial(call, "LIFE_FIT", times, "weibull", status)
        for peer, theirs in peers(data):
            assert np.isclose(theirs(), dict(ours())["shape"], rtol=1e-3), peer
            seconds, peer_seconds = best_times(ours, theirs)
            least = wanted if peer == "SurPyval" else 1
            target = f"{least} times faster" if least > 1 else "faster"
            job = f"censored Weibull fit, {rows:,} rows"
            yield Figure(job, seconds, peer, peer_seconds, target, least * seconds <= peer_seconds)


def growth():
    def fit(rows):
        times, status, _ = ranges(censored("weibull", rows))
        return partial(call, "LIFE_FIT", times, "weibull", status)

    job = "censored Weibull fit, 1,000,000 rows"
    return ratio_figure(job, fit(10**6), "100,000 rows", fit(10**5), 15)


def ranking_of_a_fleet():
    """So early are the failures that the truncated normal law has no maximum."""
    ages = np.random.default_rng(7).uniform(0, 5000, 24_995)
    fleet = Data.of([30, 200, 450, 900, 2500, *ages], np.arange(25_000) < 5)
    times, status, _ = ranges(fleet)
    ranking = partial(call, "LIFE_COMPARE", times, status)
    fit = partial(call, "LIFE_FIT", times, "weibull", status)
    return ratio_figure(
        "LIFE_COMPARE, 5 failures in 25,000 rows", ranking, "a Weibull fit", fit, 250
    )


def inspections():
    """Each unit has its own visits, and some failures are exact."""
    try:
        import surpyval
    except ImportError:
        return
    log = draw_log(scipy_law("weibull"), 500, np.random.default_rng(7), visits="own", exact=0.3)
    is_exact = np.isnan(log.last_good)
    spans = np.column_stack([np.where(is_exact, log.times, log.last_good), log.times])
    flags = np.where(is_exact, 1 - log.failed, 2)
    times, status = log.times.tolist(), (1.0 * log.failed).tolist()
    last_good = np.where(is_exact, None, log.last_good).tolist()
    ours = partial(call, "LIFE_EMPIRICAL", times, status, None, None, last_good)
    theirs = partial(surpyval.Turnbull.fit, spans, flags, turnbull_estimator="Kaplan-Meier")
    time, _, _, p, *_ = ours()[20]
    assert np.allclose(theirs().sf(time), p, atol=2e-3)
    yield ratio_figure("Turnbull's curve, 500 rows", ours, "SurPyval", theirs, 1)


def slowest(job, formulas):
    seconds, name = max((best_time(formula, 0, 2), name) for name, formula in formulas.items())
    return Figure(f"{job}, 100 rows, slowest: {name}", seconds, "a second", 1, "1 s", seconds < 1)


def everyday_formulas():
    tests, comparisons, bounds = {}, {}, {}
    own = {"exponential": ["bartlett"], "weibull": ["mann"]}
    for law in TRUE:
        for plan in ("complete", "time", "random"):
            times, *rest = ranges(censored(law, 100, plan))
            comparisons[f"{law} data, {plan}"] = partial(call, "LIFE_COMPARE", times, *rest)
            bound = times, law, "time", 0.9, 0.9, "lower", *rest
            bounds[f"{law}, {plan}"] = partial(call, "LIFE_BOUND", *bound)
            for test in ["kolmogorov", "pearson", *own.get(law, []) * (plan != "random")]:
                tests[f"{test}, {law}, {plan}"] = partial(
                    call, "LIFE_TEST", times, law, test, *rest
                )
    yield slowest("LIFE_TEST", tests)
    yield slowest("LIFE_COMPARE", comparisons)
    yield slowest("LIFE_BOUND", bounds)


def measure():
    with warnings.catch_warnings(action="ignore"):
        yield from fits()
        yield from inspections()
    yield growth()
    yield ranking_of_a_fleet()
    yield from everyday_formulas()
