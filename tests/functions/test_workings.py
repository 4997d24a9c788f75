"""A reviewer redoes each sum from the rows of its working alone, with quantiles from scipy."""

import math

import pytest
from pytest import approx
from scipy import stats

from tests.support import explained
from xlreliab import call
from xlreliab.functions import all_functions, example_arguments

PLAN = call("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1)
PASS_FAIL = [["name", "tested", "failed"], ["A", 40, 2], ["B", 60, 1]]
TIMED = [["name", "total_time", "failed"], ["A", 30000, 2], ["B", 20000, 1]]


def f_of(rows, end=""):
    """The F quantile of the working, after checking it against its degrees of freedom."""
    degrees = rows[f"degrees of freedom ν₁{end}"], rows[f"degrees of freedom ν₂{end}"]
    assert rows[f"F quantile{end}"] == approx(stats.f.ppf(rows[f"level of F{end}"], *degrees))
    return (*degrees, rows[f"F quantile{end}"])


def lower_p_of(rows, tested, failed, end=""):
    first, second, f = f_of(rows, end)
    assert (first, second) == approx((2 * failed + 2, 2 * (tested - failed)))
    return second / (second + first * f)


def element_bound(rows, name, size, failed):
    if "mission time τ" in rows:
        chi2 = rows[f"χ² quantile of {name}"]
        assert chi2 == approx(stats.chi2.ppf(rows["confidence"], 2 * failed + 2))
        return math.exp(-rows["mission time τ"] * chi2 / (2 * size))
    first, second, f = 2 * failed + 2, 2 * (size - failed), rows[f"F quantile of {name}"]
    assert f == approx(stats.f.ppf(rows["confidence"], first, second))
    return second / (second + first * f)


def size_of(rows, name):
    return rows.get(f"tests N of {name}") or rows[f"total time S of {name}"]


@pytest.mark.parametrize(
    "function", [f for f in all_functions() if f.name != "RELIAB_EXPLAIN"], ids=lambda f: f.name
)
def test_every_single_number_that_was_given_is_shown(function):
    args = example_arguments(function.example)
    shown = [value for _, value in call("RELIAB_EXPLAIN", function.name, *args)]
    for arg, value in zip(function.args, args, strict=False):
        if isinstance(value, int | float) and arg.name != "code":
            assert value in shown, arg.name


def test_pass_fail_bounds():
    rows = explained("LOWER_P", 20, 2, 0.9)
    assert rows["result"] == approx(lower_p_of(rows, rows["tested N"], rows["failed D"]))
    rows = explained("UPPER_P", 20, 2, 0.9)
    first, second, f = f_of(rows)
    assert rows["result"] == approx(first * f / (second + first * f))
    rows = explained("MTTF_BOUND_PASSFAIL", 20, 2, 1000, 0.9, "two-sided")
    p = lower_p_of(rows, rows["tested n"], rows["failed r"], ", lower bound")
    assert rows["lower bound"] == approx(rows["duration t"] / -math.log(p))
    first, second, f = f_of(rows, ", upper bound")
    assert rows["upper bound"] == approx(rows["duration t"] / math.log(1 + second / first / f))
    rows = explained("EQUIVALENT_TEST", 0.975, 0.907, 0.9)
    assert lower_p_of(rows, rows["tested"], rows["failed"]) == approx(rows["lower bound p_lower"])


@pytest.mark.parametrize("plan", ["NRT", "NUT", "NRr"])
def test_chi2_bounds(plan):
    rows = explained("EXP_P_BOUND", 11, 3308, 10, 0.9, None, plan)
    level, degrees = (
        rows[f"{x}, lower bound"] for x in ("level of the quantile", "degrees of freedom")
    )
    assert rows["χ² quantile, lower bound"] == approx(stats.chi2.ppf(level, degrees))
    mttf = 2 * rows["total time T*"] / rows["χ² quantile, lower bound"]
    assert rows["result"] == approx(math.exp(-rows["mission time t"] / mttf))
    rows = explained("MTTF_ESTIMATE", 11, 3308, plan, True)
    assert rows["result"] == approx(rows["total time T*"] / rows["divisor"])


def test_future_failures():
    rows = explained("PREDICT_FAILURES", 11, 2, 3, 0.9, "two-sided")
    r, past, future = rows["failures r"], rows["past period"], rows["future period"]
    assert future / (rows["lower bound"] + 1) <= past / r * f_of(rows, ", lower bound")[2]
    assert rows["upper bound"] / future >= (r + 1) / past * f_of(rows, ", upper bound")[2]
    rows = explained("TOLERANCE_FAILURES", 11, 3308, 3308, 0.9, 0.95, "two-sided")
    few, many = (stats.poisson(rows[f"expected failures, {x} bound"]) for x in ("lower", "upper"))
    assert rows["share within the limit, lower bound"] == approx(few.sf(rows["lower bound"] - 1))
    assert rows["share within the limit, upper bound"] == approx(many.cdf(rows["upper bound"]))


def test_log_of_failures():
    rows = explained("TOTAL_TEST_TIME", "NUT", 10, [120, 340, 800], 1000, 50)
    survivors = (rows["units n"] - rows["failures r"]) * rows["end of the test"]
    assert rows["result"] == rows["time of the failed units"] + survivors - rows["downtime"]
    rows = explained("RATE_TREND", [150, 420, 1770], 2000)
    position = rows["mean position of a failure (0.5 with no trend)"]
    assert position == approx(780 / rows["end of the test"])
    assert rows["statistic"] == approx((position - 0.5) * math.sqrt(12 * rows["failures used"]))


@pytest.mark.parametrize(
    ("case", "names"),
    [
        (("LOWER_P_SERIES", [40, 60], [2, 1], 0.9, [1, 3]), "12"),
        (("LOWER_P_SYSTEM", "series(A, 3*B)", PASS_FAIL, 0.9), "AB"),
    ],
)
def test_series_of_pass_fail_tests(case, names):
    rows = explained(*case)
    data = [
        (size_of(rows, x), rows[f"failures d of {x}"], rows.get(f"units n of {x}", 1))
        for x in names
    ]
    size = min(tested / n for tested, _, n in data)
    failed = size * (1 - math.prod((1 - d / tested) ** n for tested, d, n in data))
    assert (rows["equivalent tests N"], rows["equivalent failures D"]) == approx((size, failed))
    assert rows["result"] == approx(lower_p_of(rows, size, failed))


def test_series_of_timed_tests():
    rows = explained("LOWER_P_SERIES_EXP", [30000, 20000], [2, 1], 100, 0.9, [2, 1], ["NRr", "NRT"])
    data = [
        (
            size_of(rows, x) / rows[f"units n of {x}"],
            rows[f"failures d of {x}"] - (rows[f"plan of {x}"] == "NRr"),
        )
        for x in "12"
    ]
    time = min(s for s, _ in data)
    degrees = 2 * time * sum(d / s for s, d in data) + 2
    assert rows["degrees of freedom 2D + 2"] == approx(degrees)
    assert rows["χ² quantile"] == approx(stats.chi2.ppf(rows["confidence"], degrees))
    exponent = rows["mission time τ"] * rows["χ² quantile"] / (2 * time)
    assert rows["result"] == approx(math.exp(-exponent))


@pytest.mark.parametrize(("table", "tau"), [(PASS_FAIL, None), (TIMED, 1000)])
def test_weakest_link(table, tau):
    rows = explained("LOWER_P_SYSTEM", "series(parallel(2*A), parallel(3*B))", table, 0.9, "", tau)
    assert rows["method"] == "equivalent weakest link"
    estimate, bounds = 1, []
    for name, copies in (("A", 2), ("B", 3)):
        share = rows[f"failures d of {name}"] / size_of(rows, name)
        estimate *= 1 - (1 - math.exp(-share * tau) if tau else share) ** copies
    for name, copies in (("A", 2), ("B", 3)):
        p, size = rows[f"equivalent estimate p* of {name}"], size_of(rows, name)
        assert 1 - (1 - p) ** copies == approx(estimate)
        failed = -size / tau * math.log(p) if tau else size * (1 - p)
        assert rows[f"equivalent failures D of {name}"] == approx(failed)
        bounds.append(1 - (1 - element_bound(rows, name, size, failed)) ** copies)
    assert rows["result"] == approx(min(bounds))


@pytest.mark.parametrize(("table", "tau"), [(PASS_FAIL, None), (TIMED, 1000)])
def test_substitution_and_the_combined_method(table, tau):
    rows = explained("LOWER_P_SYSTEM", "parallel(A, B)", table, 0.9, "substitution", tau)
    a, b = (element_bound(rows, x, size_of(rows, x), rows[f"failures d of {x}"]) for x in "AB")
    assert rows["result"] == approx(1 - (1 - a) * (1 - b))
    rows = explained("LOWER_P_SYSTEM", "parallel(2*series(A, B))", table, 0.9, "combined", tau)
    size = rows["equivalent total time S1" if tau else "equivalent tests N1"]
    chain = element_bound(rows, "№ 1", size, rows["equivalent failures D1"])
    assert rows["result"] == approx(1 - (1 - chain) ** 2)


def test_tests_without_failures():
    rows = explained("LOWER_P_PARALLEL", [10, 30], [0, 0], 0.9)
    worst = [(rows[f"worst-case p of {x}"], size_of(rows, x)) for x in "12"]
    assert math.prod(p**tested for p, tested in worst) == approx(1 - rows["confidence"])
    assert rows["result"] == approx(1 - math.prod(1 - p for p, _ in worst))


@pytest.mark.parametrize(
    ("of", "value", "redo"),
    [
        ("mttf", None, lambda mean, rows: mean),
        ("rate", None, lambda mean, rows: 1 / mean),
        ("gamma_life", 95, lambda mean, rows: -mean * math.log(rows["γ"])),
        ("availability", 8, lambda mean, rows: mean / (mean + rows["repair time"])),
    ],
)
def test_indicator(of, value, redo):
    rows = explained("INDICATOR", 0.9, 1000, of, value)
    mean = -rows["mission time τ"] / math.log(rows["reliability P"])
    assert rows["result"] == approx(redo(mean, rows))


@pytest.mark.parametrize("waiting", [0, 0.004, 0.01])
def test_spares(waiting):
    rows = explained("STANDBY_P", 0.01, 30, 3, 2, waiting, 0.95)
    load = rows["rate of a working unit λ"] * rows["working units n"]
    idle, s, t = rows["rate of a waiting spare λ₁"], rows["chance of switching s"], rows["time t"]
    terms = [1]
    for i in range(1, rows["spares m"] + 1):
        factor = (s * load / idle + i - 1) * (1 - math.exp(-idle * t)) if idle else s * load * t
        terms.append(terms[-1] * factor / i)
    assert rows["result"] == approx(math.exp(-load * t) * sum(terms))
    rows, reached, mean = explained("STANDBY_MTTF", 0.01, 3, 2, waiting, 0.95), 1, 0
    for i in range(rows["spares m"], -1, -1):
        mean += reached / (load + i * idle)
        reached *= (s * load + i * idle) / (load + i * idle)
    assert rows["result"] == approx(mean)


def test_prediction_and_availability():
    known = [["name", "rate", "mttf"], ["A", 1e-4, None], ["B", None, 4000]]
    rows = explained("SYSTEM_MTTF", "parallel(A, B)", known)
    a, b = rows["rate λ of A"], 1 / rows["MTTF of B"]
    assert rows["result"] == approx(1 / a + 1 / b - 1 / (a + b))
    rows = explained("AVAILABILITY", 1000, 20, 15)
    steady, t = rows["steady state"], rows["time t"]
    decay = math.exp(-t / rows["mtbf T₀"] - t / rows["mttr"])
    assert rows["result"] == approx(steady + (1 - steady) * decay)
    for down in ([6, 12, 3], [6, 12, None]):
        rows = explained("AVAILABILITY_ESTIMATE", [410, 980, 220], down)
        first, second, f = f_of(rows)
        ratio = rows["total downtime"] / rows["total up time"]
        assert rows["lower"] == approx(1 / (1 + f * first / second * ratio))


@pytest.mark.parametrize(
    ("case", "label"),
    [
        (("PLAN_N", 0.1, 0.9, "weibull", 0.5), "error with the exact N"),
        (("PLAN_N", 0.1, 0.9, None, None, 0.5), "error with the exact N"),
        (("PLAN_N_GAMMA", 0.1, 0.9, 0.9, "exponential", None), "error with the exact N"),
        (("PLAN_ERROR", 30, 0.9, "weibull", 2), "result"),
        (("PLAN_R", 0.2, 0.9), "error with the exact r"),
        (("PLAN_T", 0.15, 0.9, 10, 100), "error with the exact T"),
    ],
)
def test_plans_by_chi2(case, label):
    rows = explained(*case)
    degrees, chi2 = rows["degrees of freedom"], rows["χ² quantile"]
    assert chi2 == approx(stats.chi2.ppf(rows["level of the quantile"], degrees))
    assert rows[label] == approx((degrees / chi2) ** (1 / rows.get("shape b", 1)) - 1)


def test_other_plans():
    rows = explained("PLAN_N", 0.1, 0.9, "normal", 0.2)
    t, cv = rows["Student's quantile t"], rows["coefficient of variation V"]
    assert t == approx(stats.t.ppf(rows["confidence β"], rows["degrees of freedom"]))
    assert rows["δ by the formula"] == approx(t * cv / math.sqrt(rows["result"]))
    low = rows["estimate over true value at the level 1 − β, q₁"]
    assert low == approx(stats.norm.ppf(0.1, 1, cv / math.sqrt(rows["result"])))
    assert rows["error with the exact N"] == approx(max(rows["δ by the formula"], 1 / low - 1))
    rows = explained("PLAN_N_GAMMA", 0.1, 0.9, 0.8, "weibull", 0.5)
    needed = (rows["normal quantile U"] / rows["shape b"] / math.log(1.1)) ** 2
    assert rows["result"] == math.ceil(needed * rows["variance factor A"])
    rows = explained("PLAN_N_GAMMA", 0.1, 0.9, 0.8, "normal", 0.2)
    z = rows["normal quantile of γ"]
    margin = max(rows["tolerance factor k"] - z, z - rows["factor k of the upper bound"])
    assert rows["δ by the formula"] == approx(margin * cv / (1 - z * cv))
    rows = explained("PLAN_N_P", 0.9, 0.8, 5)
    shown = lower_p_of(rows, rows["result"], rows["failures r"])
    assert rows["lower bound that the plan shows"] == approx(shown)
    assert shown >= rows["required P"]
    rows = explained("PLAN_DEMO_TIME", 0.9, 1000, 0.9, 10, 2, 1)
    shown = lower_p_of(rows, rows["units N"], rows["failures r"], ", over the test")
    ratio = (math.log(shown) / math.log(rows["required P"])) ** (1 / rows["shape b"])
    assert rows["result"] == approx(rows["mission time t"] * ratio)


def test_compliance_plans():
    rows = explained("SINGLE_PLAN_MTTF", 2000, 1000, 0.1, 0.1)
    chi2 = stats.chi2.ppf(rows["level of the quantile"], rows["degrees of freedom 2c + 2"])
    assert (rows["χ² quantile"], rows["total_time"]) == approx((chi2, chi2 * 500))
    rows = explained("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.2)
    fall, rise = rows["g = ln(Pα/Pβ)"], rows["G = ln D + g"]
    assert (fall, rise) == approx((math.log(99 / 98), math.log(2 * 99 / 98)))
    log_a, log_b = rows["ln A = ln((1 − β)/α)"], rows["ln(1/B) = ln((1 − α)/β)"]
    assert (log_a, log_b) == approx((math.log(8), math.log(4.5)))
    lines = fall / rise, log_a / rise, log_b / fall
    assert (rows["slope"], rows["r0"], rows["n0"]) == approx(lines)


@pytest.mark.parametrize(
    ("log", "so_far"), [([120, 260], 300), ([120, 260], 400), ([5, 9, 20, 31], 40)]
)
def test_decision(log, so_far):
    rows = explained("TEST_DECISION", PLAN, log, so_far)
    accepts = rows["length so far"] >= rows["so many failures accept from"]
    rejects = rows["last counted failure at"] <= rows.get("so many failures reject until", 0)
    assert rows["decision"] == ("reject" if rejects else "accept" if accepts else "continue")
