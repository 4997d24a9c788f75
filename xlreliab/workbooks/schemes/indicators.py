"""The bounds on a system's life, rate and availability, under the bound on P."""

from xlreliab.core.system.structure import shapes
from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import (
    Section,
    further_working_sheet,
    keep_working,
    method_and_source,
)
from xlreliab.workbooks.schemes.catalogue import Scheme
from xlreliab.workbooks.schemes.methods import METHODS

_WORKING = "mttf_working"
_ONLY_FOR_P = ("weakest_link", "series_root")
_MTTF = Text("Mean time to failure, lower bound", "Средняя наработка до отказа, нижняя граница")
_RATE = Text("Failure rate, upper bound", "Интенсивность отказов, верхняя граница")
_GAMMA_LIFE = Text("γ-percent life, lower bound", "Гамма-процентная наработка, нижняя граница")
_AVAILABILITY = Text("Availability, lower bound", "Коэффициент готовности, нижняя граница")
_EXPONENTIAL = Text(
    "App. 8: the elements' failure rates are taken as constant.",
    "Прил. 8: интенсивности отказов элементов считаются постоянными.",
)
_MEAN_RATE = Text("The same method. The mean over τ.", "Тот же метод. Средняя за наработку τ.")
_LIKEWISE = Text("The same method.", "Тот же метод.")
_WHOLE_REPAIR = Text(
    "The same method. The system is repaired only once it has failed.",
    "Тот же метод. Объект восстанавливают только после его отказа.",
)


def results(page: Report, scheme: Scheme, system: tuple[str | int, str]) -> None:
    book, is_series = page.book, scheme.code in shapes.SERIES
    method = "method" if is_series else _method_for_the_life(book)
    source = _EXPONENTIAL if is_series else method_and_source(book, _WORKING)
    for of, label, style, value, note in (
        ("mttf", Measured(_MTTF), "quantity", "", source),
        ("rate", Measured(_RATE, is_rate=True), "rate", "", _MEAN_RATE),
        ("gamma_life", Measured(_GAMMA_LIFE), "quantity", "gamma_level", _LIKEWISE),
        ("availability", _AVAILABILITY, "probability", "repair_time", _WHOLE_REPAIR),
    ):
        asked = (f'"{of}"', value or '""', method, "mission_time")
        bound = call(book, "SYSTEM_INDICATOR", *system, "confidence", *asked)
        when = f'AND(ISNUMBER(bound),{value}_arg<>"")' if value else "ISNUMBER(bound)"
        page.result(f"{of}_bound", label, bound, style, when=when, note=note)
        if of == "mttf" and not is_series:
            keep_working(book, bound, name=_WORKING, steps=120)


def sheet(book: Book, scheme: Scheme) -> None:
    """A series needs no working of its own: its indicators follow from P."""
    if scheme.code not in shapes.SERIES:
        name = Text("Working of the life", "Расчёт наработки")
        further_working_sheet(book, name, Section(_MTTF, _WORKING, lines=18, rows=40))


def _method_for_the_life(book: Book) -> str:
    """The page's method, or auto in place of one that bounds only P."""
    only_for_p = book.listed(METHODS.shown[name] for name in _ONLY_FOR_P)
    chosen = f'IF(OR(method_arg={only_for_p}),"auto",method_arg)'
    book.labels["life_method"] = book.labels["method"]
    return book.let("life_method", chosen)
