"""Installing for every spreadsheet on this computer. One host's fault does not stop the other."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial

from xlreliab import __version__, call
from xlreliab.core.text import Language, Text
from xlreliab.hosts import resources
from xlreliab.hosts.calc import installer as calc
from xlreliab.hosts.calc.office import GET_CALC, find_office
from xlreliab.hosts.excel import installer as excel
from xlreliab.hosts.faults import Finding, HostError

_RUSSIAN = 0x19  # Windows' number for the language
_NO_EXCEL = Text(
    "Excel: not found. The add-in needs Excel for Windows.",
    "Excel: не найден. Для надстройки нужен Excel для Windows.",
)
_NO_CALC = Text("Calc: not found.", "Calc: не найден.")
_NO_SPREADSHEET = Finding(
    Text(
        "No spreadsheet was found; `xlreliab eval` works without one",
        "Не найдены ни Excel, ни Calc; `xlreliab eval` работает и без них",
    ),
    Text(
        f"use Excel for Windows, or {GET_CALC.en}",
        f"работайте в Excel для Windows или {GET_CALC.ru}",
    ),
)
_TRY_AGAIN = Text("mend that, and try again", "устраните причину и повторите")


def system_language() -> Language:
    if sys.platform == "win32":
        is_russian = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0xFF == _RUSSIAN
    else:
        names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
        is_russian = next(filter(None, names), "").startswith("ru")
    return "ru" if is_russian else "en"


def install(language: str) -> Iterator[Finding]:
    folder, office = excel.startup_folder(), find_office()
    yield (
        _attempt("Excel", partial(excel.install, folder, language))
        if folder
        else Finding(_NO_EXCEL)
    )
    yield _attempt("Calc", partial(calc.install, office)) if office else Finding(_NO_CALC)
    if not folder and not office:
        yield _NO_SPREADSHEET


def uninstall() -> Iterator[Finding]:
    folder, office = excel.startup_folder(), find_office()
    yield _attempt("Excel", partial(excel.uninstall, folder)) if folder else Finding(_NO_EXCEL)
    yield _attempt("Calc", partial(calc.uninstall, office)) if office else Finding(_NO_CALC)


def diagnose() -> Iterator[Finding]:
    yield Finding(
        Text(*(f"xlreliab {__version__} {word} {sys.executable}" for word in ("in", "в")))
    )
    yield _diagnose_package()
    folder, office = excel.startup_folder(), find_office()
    yield from _guarded("Excel", excel.diagnose(folder)) if folder else [Finding(_NO_EXCEL)]
    yield from _guarded("Calc", calc.diagnose(office)) if office else [Finding(_NO_CALC)]
    if not folder and not office:
        yield _NO_SPREADSHEET


def _diagnose_package() -> Finding:
    cure = Text(
        "install the package again with `pip install --force-reinstall`",
        "установите пакет заново командой `pip install --force-reinstall`",
    )
    try:
        bound = call("LOWER_P", 10, 0, 0.9)
    except ImportError as error:
        return Finding(
            Text(f"The functions do not load: {error}", f"Функции не загружаются: {error}"), cure
        )
    if not isinstance(bound, float) or abs(bound**10 - 0.1) > 1e-12:
        wrong = Text(
            f"scipy computes wrongly: LOWER_P(10, 0, 0.9) gave {bound}",
            f"scipy считает неверно: LOWER_P(10; 0; 0,9) = {bound}",
        )
        return Finding(wrong, cure)
    if not resources.template_names():
        return Finding(Text("The templates are missing", "Шаблоны отсутствуют"), cure)
    return Finding(
        Text(
            "The functions compute, and the templates are there",
            "Функции считают, шаблоны на месте",
        )
    )


def _attempt(host: str, action: Callable[[], Text]) -> Finding:
    try:
        return Finding(action())
    except (HostError, OSError) as error:
        return _failure(host, error)


def _guarded(host: str, findings: Iterator[Finding]) -> Iterator[Finding]:
    try:
        yield from findings
    except (HostError, OSError) as error:
        yield _failure(host, error)


def _failure(host: str, error: Exception) -> Finding:
    fault = error if isinstance(error, HostError) else HostError(Text(str(error), str(error)))
    return Finding(Text(*(f"{host}: {cause}" for cause in fault.cause)), fault.cure or _TRY_AGAIN)
