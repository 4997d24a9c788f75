"""The confidence that the default plans of GOST 17510-79 really give, by simulation.

    python -m tests.functions.planning.study [runs] [family ...]

A plan holds on one side if the true value is at most (1 + δ) times the estimate, and on the other
if it is at least (1 − δ) times. The worse side counts, and a test with no estimate misses on both.
"""

import itertools
import math
import sys

import numpy as np
from scipy import special, stats

from xlreliab import InputError, call
from xlreliab.core.planning.laws import law_of

ERRORS, CONFIDENCES = (0.05, 0.1, 0.2, 0.35), (0.8, 0.9, 0.95, 0.99)
MOST_FAILURES = 200  # larger plans are left out
RATIOS = (0.5, 0.7, 0.8, 0.9, 1, 1.2)


class TooLargeError(Exception):
    pass


def failures_of(random, runs, units, share):
    """F(t) at each failure, and which of the columns of a run hold one."""
    if units * share > MOST_FAILURES:
        raise TooLargeError
    count = random.binomial(units, share, runs)
    return share * random.random((runs, count.max())), np.arange(count.max()) < count[:, None]


def censored_normal_fit(sample, seen, units, end):
    """μ and σ by Newton's method in (μ/σ, 1/σ); NaN for a sample with under two failures."""
    r, x, xx = seen.sum(1), (sample * seen).sum(1), (sample**2 * seen).sum(1)
    enough = r >= 2
    r, x, xx, left = r[enough], x[enough], xx[enough], units - r[enough]
    a, h = np.zeros(len(r)), np.ones(len(r))
    for _ in range(100):
        z = h * end - a
        hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
        slope = left * hazard * (hazard - z)
        by_a, by_h = h * x - a * r + left * hazard, r / h - h * xx + a * x - left * hazard * end
        aa, ah, hh = r + slope, -x - slope * end, r / h**2 + xx + slope * end**2
        steps = np.array([hh * by_a - ah * by_h, aa * by_h - ah * by_a]) / (aa * hh - ah**2)
        damping = np.minimum(1, 0.5 * h / np.maximum(-steps[1], 1e-300))
        a, h = a + damping * steps[0], h + damping * steps[1]
        if np.abs(steps[1] / h).max() < 1e-5:
            break
    assert np.abs(steps[1] / h).max() < 1e-2
    fit = np.full((2, len(sample)), np.nan)
    fit[:, enough] = a / h, 1 / h
    return fit


def weibull_fit(sample, end=np.inf):
    """ln scale and the shape by maximum likelihood, for a sample that is standard exponential."""
    seen, logs = sample < end, np.log(np.minimum(sample, end))
    top = logs.max(1)
    logs = logs - top[:, None]
    target = (logs * seen).sum(1) / seen.sum(1)
    shape = -1 / target
    for _ in range(7):
        weights = np.exp(shape[:, None] * logs)
        total = weights.sum(1)
        mean, square = (weights * logs).sum(1) / total, (weights * logs**2).sum(1) / total
        shape -= (mean - 1 / shape - target) / (square - mean**2 + 1 / shape**2)
    return top + np.log(total / seen.sum(1)) / shape, shape


def mean_estimates(random, runs, units, law, cv, ratio):
    """Estimates over the truth. Weibull's shape is known."""
    lives = law_of(law, cv)
    share = lives.failed_share(ratio)
    levels, seen = failures_of(random, runs, units, share)
    if law == "weibull":
        waited = -math.log1p(-share) * (units - seen.sum(1)) if share < 1 else 0
        total = waited - (np.log1p(-levels) * seen).sum(1)
        return (total / np.where(seen.any(1), seen.sum(1), np.nan)) ** (1 / lives.shape)
    sample = special.ndtri(levels)
    if share == 1:
        mu, sigma = sample.mean(1), sample.std(1)
    else:
        mu, sigma = censored_normal_fit(sample, seen, units, special.ndtri(share))
    s = math.sqrt(math.log1p(cv**2))
    return 1 + cv * mu if law == "normal" else np.exp(s * mu + s**2 * (sigma**2 - 1) / 2)


def units_for_mean(law):
    def simulate(random, runs, error, confidence, cv, ratio=None):
        units = call("PLAN_N", error, confidence, law, cv, ratio)
        return units, mean_estimates(random, runs, units, law, cv, ratio)

    return simulate


def duration(random, runs, error, confidence, law, cv, units):
    ratio = call("PLAN_T", error, confidence, units, 1, "NUT", law, cv)
    return ratio, mean_estimates(random, runs, units, law, cv, ratio)


def units_for_life(law):
    def simulate(random, runs, error, confidence, cv, gamma):
        units, lives = call("PLAN_N_GAMMA", error, confidence, gamma, law, cv), law_of(law, cv)
        levels, _ = failures_of(random, runs, units, 1)
        if law == "weibull":
            log_scale, shape = weibull_fit(-np.log1p(-levels))
            miss = log_scale + math.log(-math.log(gamma)) * (1 / shape - 1)
            return units, np.exp(miss / lives.shape)
        sample, z = special.ndtri(levels), stats.norm.ppf(gamma)
        miss = sample.mean(1) - z * sample.std(1, ddof=1) + z
        return units, 1 + cv * miss / (1 - cv * z) if law == "normal" else np.exp(
            lives.sigma * miss
        )

    return simulate


def failures(random, runs, error, confidence):
    count = call("PLAN_R", error, confidence)
    return count, random.gamma(count, 1 / count, runs)


def availability(random, runs, error, confidence, cv, cv_repair):
    count = call("PLAN_R_AVAILABILITY", error, confidence, cv, cv_repair)
    up, repair = (random.gamma(count / v**2, v**2, runs) for v in (cv, cv_repair))
    return count, repair / up


def flow(random, runs, error, confidence):
    total_time = call("PLAN_T", error, confidence, 1, 1)
    count = random.poisson(total_time, runs)
    return total_time, total_time / np.where(count > 0, count, np.nan)


_CVS, _NORMAL_CVS, _GAMMAS = (
    (0.05, 0.1, 0.2, 0.4, 0.7, 1),
    (0.05, 0.1, 0.2, 0.3),
    (0.5, 0.8, 0.9, 0.99),
)
FAMILIES = {
    "mean-weibull": (units_for_mean("weibull"), _CVS),
    "mean-normal": (units_for_mean("normal"), _CVS[:4]),
    "mean-lognormal": (units_for_mean("lognormal"), _CVS),
    "stopped-weibull": (units_for_mean("weibull"), _CVS, RATIOS),
    "stopped-normal": (units_for_mean("normal"), _NORMAL_CVS, RATIOS),
    "stopped-lognormal": (units_for_mean("lognormal"), _CVS, RATIOS),
    "duration": (duration, ("weibull", "normal", "lognormal"), (0.1, 0.3), (5, 20, 100)),
    "life-weibull": (units_for_life("weibull"), _CVS[:5], _GAMMAS),
    "life-normal": (units_for_life("normal"), _NORMAL_CVS, _GAMMAS),
    "life-lognormal": (units_for_life("lognormal"), _CVS[:5], _GAMMAS),
    "failures": (failures,),
    "availability": (availability, (0.1, 0.4, 1), (0.1, 0.6, 1, 2)),
    "flow": (flow,),
}


def real_confidence(estimates, error):
    return min(np.mean(estimates * (1 + error) >= 1), np.mean(estimates * (1 - error) <= 1))


def simulated(family, runs, most=None):
    """Each plan of a family: its arguments, its size, and the confidence that it gave.

    With `most`, only so many of its cases are tried, picked at random.
    """
    simulate, *grids = FAMILIES[family]
    cases = list(itertools.product(ERRORS, CONFIDENCES, *grids))
    for number in np.random.default_rng(79).permutation(len(cases))[:most]:
        case = cases[number]
        try:
            size, estimates = simulate(np.random.default_rng(17510), runs, *case)
        except (InputError, TooLargeError):
            continue
        yield case, size, real_confidence(estimates, case[0])


def is_short(confidence, real, runs):
    """By more than the simulation's own error can explain, over thousands of plans."""
    return real < confidence - 3.5 * math.sqrt(confidence * (1 - confidence) / runs)


def main(runs="10000", *families):
    print(f"family | plans | short | least and median at {', '.join(map(str, CONFIDENCES))}")
    for family in families or FAMILIES:
        plans = list(simulated(family, int(runs)))
        short = [plan for plan in plans if is_short(plan[0][1], plan[2], int(runs))]
        found = ([real for case, _, real in plans if case[1] == level] for level in CONFIDENCES)
        figures = " | ".join(f"{min(reals):.3f}, {np.median(reals):.3f}" for reals in found)
        print(f"{family} | {len(plans)} | {len(short)} | {figures}", flush=True)
        for plan in short[:12]:
            print("  short:", *plan)


if __name__ == "__main__":
    main(*sys.argv[1:])
