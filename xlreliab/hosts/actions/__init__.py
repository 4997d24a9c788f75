"""What each ribbon or menu command does, as steps that either host can carry out."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from xlreliab.hosts import links, reference, resources
from xlreliab.hosts.actions import accelerated, check, explain, paper, plan_charts
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.dialects import Dialect
from xlreliab.hosts.actions.steps import Step, Steps
from xlreliab.hosts.packages import replace_file

_ON_SELECTION: dict[str, Callable[[Steps, Dialect, list[Area]], None]] = {
    "sequential": plan_charts.sequential_chart,
    "characteristic": plan_charts.characteristic_chart,
    "paper": paper.probability_plot,
    "accelerated": accelerated.accelerated_plots,
    "explain": explain.explain_cell,
}


def run_command(dialect: Dialect, command: str, language: str, subject: Any) -> list[Step]:
    """`subject` describes the selected areas.

    For `check` it is the path, given by `place_for_copy`, at which the host has saved the workbook.
    For `unlink` it is formulas and their file.
    """
    name, _, detail = command.partition(":")
    steps = Steps(language)
    if name == "unlink":
        formulas, saved_as = subject
        unlinker = links.Unlinker.for_file(Path(saved_as))
        return [(unlinker.mended(formula),) for formula in formulas]
    if name == "place_for_copy":
        return [(str(check.place_for_copy()),)]
    if name in _ON_SELECTION:
        _ON_SELECTION[name](steps, dialect, [Area.described(*area) for area in subject or ()])
    elif name == "check":
        check.check_copy(steps, dialect, Path(subject))
    elif name in ("template", "translated"):
        other = "en" if language == "ru" else "ru"
        steps.template(resources.template_path(detail, language if name == "template" else other))
    elif name == "repaired":
        _report_repair(steps, *detail.split(":"))
    elif name == "help":
        page = user_cache_path("xlreliab", appauthor=False) / f"help-{language}.html"
        replace_file(page, reference.html_page(language).encode())
        steps.browse(page)
    else:
        raise ValueError(f"unknown command {command!r}")
    return steps.taken


def _report_repair(steps: Steps, mended: str, refused: str) -> None:
    en, ru = f"Links and formulas mended: {mended}.", f"Исправлено связей и формул: {mended}."
    if int(refused):
        en += f" Not mended: {refused}. Unprotect the sheets and try again."
        ru += f" Не исправлено: {refused}. Снимите защиту листов и повторите."
    steps.message(en, ru)
