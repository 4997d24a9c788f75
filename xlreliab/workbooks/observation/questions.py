"""What each plan of GOST 17510-79 asks, and the call that answers it."""

from typing import NamedTuple

from xlreliab.core.text import Text

LAW = ("law", "spread")


class Question(NamedTuple):
    name: str
    label: Text
    function: str
    args: tuple[str, ...]
    symbol: str
    measure: str = "error"
    is_allowance: bool = False  # the answer is the most that may be, not the least that is needed


QUESTIONS = (
    Question(
        "nun_mean",
        Text(
            "[NUN] units N for a mean, §3.2.1", "[NUN] число объектов N для среднего, п.\u00a03.2.1"
        ),
        "PLAN_N",
        ("error", "confidence", *LAW, '""'),
        "N",
    ),
    Question(
        "nun_gamma",
        Text(
            "[NUN] units N for a γ-percent life, §3.2.2",
            "[NUN] число объектов N для γ-процентного ресурса, п.\u00a03.2.2",
        ),
        "PLAN_N_GAMMA",
        ("error", "confidence", "gamma_level", *LAW),
        "N",
    ),
    Question(
        "nur_units",
        Text(
            "[NUr] units N, given r, §3.3.1", "[NUr] число объектов N при заданном r, п.\u00a03.3.1"
        ),
        "PLAN_N_P",
        ("gamma_level", "confidence", "failures"),
        "N",
        "confidence",
    ),
    Question(
        "nur_failures",
        Text(
            "[NUr] failures r, given N, §3.3.2",
            "[NUr] число отказов r при заданном N, п.\u00a03.3.2",
        ),
        "PLAN_R_P",
        ("gamma_level", "confidence", "units"),
        "r",
        "confidence",
        is_allowance=True,
    ),
    Question(
        "nut_units",
        Text(
            "[NUT] units N, given κ, §3.4.1", "[NUT] число объектов N при заданном κ, п.\u00a03.4.1"
        ),
        "PLAN_N",
        ("error", "confidence", *LAW, "ratio"),
        "N",
    ),
    Question(
        "nut_time",
        Text(
            "[NUT] duration T, given N, §3.4.2",
            "[NUT] продолжительность T при заданном N, п.\u00a03.4.2",
        ),
        "PLAN_T",
        ("error", "confidence", "units", "mean_life", '"NUT"', *LAW),
        "T",
    ),
    Question(
        "nrr_mean",
        Text(
            "[NRr] failures r for a mean, §3.5", "[NRr] число отказов r для среднего, п.\u00a03.5"
        ),
        "PLAN_R",
        ("error", "confidence"),
        "r",
    ),
    Question(
        "nrr_availability",
        Text(
            "[NRr] failures r for availability, §3.6",
            "[NRr] число отказов r для коэф. готовности, п.\u00a03.6",
        ),
        "PLAN_R_AVAILABILITY",
        ("error", "confidence", "cv", "cv_repair"),
        "r",
    ),
    Question(
        "nrt_time",
        Text(
            "[NRT] duration T, given N, §3.7",
            "[NRT] продолжительность T при заданном N, п.\u00a03.7",
        ),
        "PLAN_T",
        ("error", "confidence", "units", "mean_life", '"NRT"', '""', '""'),
        "T",
    ),
)
