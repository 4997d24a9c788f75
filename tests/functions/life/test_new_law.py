"""A law is one class: this one is known to no other code, and every function takes it."""

import ast
import math
import re
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from tests.functions.life.oracles import draw, maximise
from tests.support import ROOT, explained, refusal
from xlreliab import call
from xlreliab.core.laws import LAWS
from xlreliab.core.laws.location_scale import LocationScale
from xlreliab.core.text import Text


@dataclass(frozen=True)
class Loglogistic(LocationScale):
    law, spellings = "loglogistic", ("логлогистический",)
    p_formula, mean_formula = "1/(1 + exp((ln t − mu)/sigma))", "exp(mu)·π·sigma/sin(π·sigma)"
    with_known_spread = Text("loglogistic(sigma=…)", "логлогистический(сигма=…)")
    logarithmic = True

    mu: float
    sigma: float

    @staticmethod
    def standard_log_p(z):
        return special.log_expit(-z)

    @staticmethod
    def standard_log_hazard(z):
        return special.log_expit(z)

    @staticmethod
    def standard_z(p):
        return -special.logit(p)

    @classmethod
    def mean_offset(cls, spread):
        return np.where(spread < 1, -np.log(np.sinc(spread)), np.inf)

    def _moments(self):
        first, second = (math.exp(k * self.mu + self.mean_offset(k * self.sigma)) for k in (1, 2))
        return first, math.sqrt(second - first**2)


def oracle(mu, sigma):
    return stats.fisk(1 / sigma, 0, math.exp(mu))


DATA = draw(oracle(6.5, 0.25), 400, "random", np.random.default_rng(3), 0.8)
TIMES, *MARKS = DATA.cells


def loglik(values):
    args = 1 / values["sigma"], 0, math.exp(values["mu"])
    failures, survivors = DATA.times[DATA.failed], DATA.times[~DATA.failed]
    return stats.fisk.logpdf(failures, *args).sum() + stats.fisk.logsf(survivors, *args).sum()


@pytest.fixture(autouse=True)
def in_the_table(monkeypatch):
    monkeypatch.setitem(LAWS, Loglogistic.law, Loglogistic)


def test_it_is_fitted():
    fit = DATA.fit("логлогистический")
    best, top = maximise(loglik, {"mu": 6, "sigma": 0.3})
    assert (fit["law"], fit["loglik"]) == ("loglogistic", approx(top))
    assert [fit["mu"], fit["sigma"]] == approx(list(best.values()), rel=1e-5)
    assert call("LIFE_P", list(map(list, fit.items())), 500) == approx(oracle(**best).sf(500))
    assert DATA.fit("loglogistic", "least_squares")["sigma"] == approx(0.25, rel=0.15)
    assert "not available" in refusal("LIFE_FIT", TIMES, "loglogistic", None, None, "moments")


@pytest.mark.parametrize(("of", "at"), [("time", 0.9), ("p", 400), ("mean", None)])
def test_it_is_bounded_by_its_own_likelihood(of, at):
    bound = DATA.bound("loglogistic", of, at, "lower", "lr", 0.9)

    def depth(sigma):
        time, p = (at, bound) if of == "p" else (bound, at)
        unit = oracle(0, sigma).mean() if of == "mean" else oracle(0, sigma).isf(p)
        return -loglik({"mu": math.log(time / unit), "sigma": sigma})

    profile = -optimize.minimize_scalar(depth, bounds=(0.1, 0.5)).fun
    deviance = 2 * (DATA.fit("loglogistic")["loglik"] - profile)
    assert deviance == approx(stats.chi2.ppf(0.8, 1), rel=1e-4)
    assert DATA.bound("loglogistic", of, at, "lower", "fisher", 0.9) == approx(bound, rel=0.01)
    assert DATA.bound("loglogistic", of, at, "lower", "conditional", 0.9) == approx(bound, rel=0.01)


def test_it_is_plotted_ranked_and_tested():
    paper = {
        name: cells
        for name, *cells in zip(*call("LIFE_PAPER", TIMES, "loglogistic", *MARKS), strict=True)
    }
    assert paper["paper_y"] == approx(special.logit(paper["probability"]))
    assert paper["paper_x"] == approx(np.log(paper["time"]))
    _, best, *others = call("LIFE_COMPARE", TIMES, *MARKS)
    assert (best[0], len(others)) == ("loglogistic", 9)
    assert DATA.test("loglogistic", "kolmogorov")["p_value"] > 0.1


def test_it_serves_in_a_system_and_in_both_languages():
    model = "loglogistic(mu=6.5; sigma=0.25)"
    components = [["name", "life"], ["A", model]]
    assert call("SYSTEM_P", "series(2*A)", components, 500) == approx(
        oracle(6.5, 0.25).sf(500) ** 2
    )
    assert explained("LIFE_MEAN:ru", model)["модель"] == "логлогистический(мю=6,5; сигма=0,25)"


def singling_out(tree):
    """Comparisons, cases, keys and `isinstance` calls that single out a law."""
    classes = {kind.__name__ for kind in LAWS.values()}
    for node in ast.walk(tree):
        if isinstance(node, ast.Compare | ast.MatchValue | ast.MatchClass):
            parts = [node]
        elif isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Constant):
            parts = [node.slice]
        elif isinstance(node, ast.Dict):
            parts = filter(None, node.keys)
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("isinstance", "issubclass"):
            parts = node.args[1:]
        else:
            continue
        for leaf in (leaf for part in parts for leaf in ast.walk(part)):
            if getattr(leaf, "value", None) in LAWS or getattr(leaf, "id", None) in classes:
                yield ast.unparse(node)


def test_no_code_outside_the_laws_tests_a_laws_name():
    texts = {path: path.read_text("utf-8") for path in (ROOT / "xlreliab").rglob("*.py")}
    users = [
        path
        for path, text in texts.items()
        if path.parent.name != "laws"
        and re.search(r"xlreliab\.(core\.(laws|life)|cells\.models)", text)
    ]
    assert len(users) > 30
    assert [(p.name, test) for p in users for test in singling_out(ast.parse(texts[p]))] == []
    for slip in ('law.name in ("gamma", x)', "isinstance(m, Weibull)", '{"normal": 1}.get(name)'):
        assert list(singling_out(ast.parse(slip)))
