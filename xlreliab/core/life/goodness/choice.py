"""The tests of fit by name, and the one to take when the user names none."""

from collections.abc import Callable, Mapping

from xlreliab.core.errors import InputError
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.goodness.bartlett import bartlett_test
from xlreliab.core.life.goodness.kolmogorov import kolmogorov_test
from xlreliab.core.life.goodness.mann import mann_test
from xlreliab.core.life.goodness.pearson import pearson_test
from xlreliab.core.life.goodness.verdict import Verdict

_TESTS: Mapping[str, Callable[[Fit], Verdict]] = {
    "pearson": pearson_test,
    "kolmogorov": kolmogorov_test,
    "bartlett": bartlett_test,
    "mann": mann_test,
}


def judge_fit(fit: Fit, test: str) -> tuple[str, Verdict]:
    """The test that ran, and its verdict. `auto` is Kolmogorov's if it is valid, else Pearson's.

    Pearson's takes every fit, so it is the one that a refusal advises.
    """
    name = "kolmogorov" if test == "auto" else test
    try:
        return name, _TESTS[name](fit)
    except InputError as error:
        if test == "auto":
            return "pearson", pearson_test(fit)
        en, ru = error.args
        raise InputError(
            f"{en}; use pearson", f"{ru}; выберите критерий Пирсона", error.argument
        ) from error
