"""The six kinds of reserve, each as the calls that give its reliability and mean life."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.drawing.charts import BLUE, GREEN, RED
from xlreliab.workbooks.parts import styles
from xlreliab.workbooks.parts.book import Book
from xlreliab.workbooks.parts.calls import Call, call


class Reserve(NamedTuple):
    """The system as one group with `spares`, or with `each`, as a group for each element."""

    name: str
    title: Text
    formulas: str
    rate: str
    spares: str
    active: str
    is_loaded: bool
    colour: str
    dash: str
    each: bool = False


_WHOLE = "elements_arg*element_rate_arg"
RESERVES = (
    Reserve(
        "none",
        Text("no reserve", "без резерва"),
        "",
        "element_rate",
        "0",
        "elements",
        True,
        styles.GREY,
        "round_dot",
    ),
    Reserve(
        "whole_active",
        Text("1. whole, active", "1. общее постоянное"),
        "(2.33), (2.34)",
        _WHOLE,
        "multiplicity",
        "1",
        True,
        BLUE,
        "solid",
    ),
    Reserve(
        "each_active",
        Text("2. per element, active", "2. раздельное постоянное"),
        "(2.38), (2.39)",
        "element_rate",
        "multiplicity",
        "1",
        True,
        GREEN,
        "solid",
        each=True,
    ),
    Reserve(
        "whole_standby",
        Text("3. whole, standby", "3. общее замещением"),
        "(2.40)–(2.45)",
        _WHOLE,
        "multiplicity",
        "1",
        False,
        styles.TEAL,
        "dash",
    ),
    Reserve(
        "each_standby",
        Text("4. per element, standby", "4. раздельное замещением"),
        "(2.46)",
        "element_rate",
        "multiplicity",
        "1",
        False,
        styles.PURPLE,
        "dash",
        each=True,
    ),
    Reserve(
        "fractional",
        Text("5. k out of n, active", "5. с дробной кратностью"),
        "(2.47)",
        "element_rate",
        "shared_spares",
        "elements",
        True,
        styles.AMBER,
        "dash_dot",
    ),
    Reserve(
        "sliding",
        Text("6. sliding", "6. скользящее"),
        "(2.48), (2.49)",
        "element_rate",
        "shared_spares",
        "elements",
        False,
        RED,
        "long_dash",
    ),
)


def _group(reserve: Reserve) -> tuple[str, ...]:
    """The arguments of STANDBY_P after the time."""
    if reserve.is_loaded:
        return reserve.spares, reserve.active, reserve.rate
    idle = "chain_idle_rate" if reserve.rate == _WHOLE else "idle_rate"
    return reserve.spares, reserve.active, idle, "switch_p"


def reliability_of(book: Book, reserve: Reserve, time: str) -> Call:
    group = call(book, "STANDBY_P", reserve.rate, time, *_group(reserve))
    return group._replace(text=f"{group}^elements_arg") if reserve.each else group


def mean_life_of(book: Book, reserve: Reserve) -> tuple[Call, str]:
    """The call, and when it holds."""
    if not reserve.each:
        return call(book, "STANDBY_MTTF", reserve.rate, *_group(reserve)), "1=1"
    block = "parallel" if reserve.is_loaded else "standby"
    structure = f'"series("&elements_arg&"*{block}("&(multiplicity_arg+1)&"*A))"'
    holds = "1=1" if reserve.is_loaded else "AND(idle_rate_arg=0,switch_p_arg=1)"
    return call(book, "SYSTEM_MTTF", structure, "element"), holds
