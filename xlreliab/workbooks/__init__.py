"""The template workbooks, in English and Russian."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from xlreliab.core.text import LANGUAGES, Language
from xlreliab.workbooks import exponential, self_test
from xlreliab.workbooks.accelerated import report as accelerated_test
from xlreliab.workbooks.compliance import combined, sequential, single
from xlreliab.workbooks.demonstration import report as system_test_plan
from xlreliab.workbooks.life import report as life_data
from xlreliab.workbooks.observation import report as observation_plan
from xlreliab.workbooks.parts.book import Book
from xlreliab.workbooks.parts.writer import as_xlsx
from xlreliab.workbooks.redundancy import comparison as redundancy
from xlreliab.workbooks.repair import growth, spares
from xlreliab.workbooks.schemes import catalogue, report
from xlreliab.workbooks.warranty import report as warranty

__all__ = ["build_templates"]

TEMPLATES: dict[str, Callable[[Language], Book]] = {
    **{f"scheme-{s.code:02}": partial(report.build, s) for s in catalogue.SCHEMES},
    "system-test-plan": system_test_plan.build,
    "exponential": exponential.build,
    "observation-plan": observation_plan.build,
    "single-plan": single.build,
    "sequential-pass-fail": partial(sequential.build, sequential.PASS_FAIL),
    "sequential-time": partial(sequential.build, sequential.BY_TIME),
    "combined-plans": combined.build,
    "life-data": life_data.build,
    "accelerated-test": accelerated_test.build,
    "redundancy": redundancy.build,
    "warranty": warranty.build,
    "growth": growth.build,
    "spares": spares.build,
    "self-test": self_test.build,
}


def build_templates(folder: Path) -> list[Path]:
    """Write every template to folder/en and folder/ru, replacing files of the same names."""
    paths = []
    for language in LANGUAGES:
        (folder / language).mkdir(parents=True, exist_ok=True)
        for name, build in TEMPLATES.items():
            paths.append(folder / language / f"{name}.xlsx")
            paths[-1].write_bytes(as_xlsx(build(language), name))
    return paths
