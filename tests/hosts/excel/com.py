"""The way from VBA to Python: real COM on Windows, and elsewhere a stand-in for pywin32 alone.

`test_com.py` holds the stand-in to what real COM does.
"""

import ctypes
import datetime
import functools
import sys
from decimal import Decimal
from pathlib import Path
from unittest import mock

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, NULL, VBAArray, VBADate, VBAErrorValue

from tests.hosts.excel.variants import Dispatch
from xlreliab.hosts.excel.library import Library
from xlreliab.hosts.excel.runtime import installed_runtime, library_name

ON_WINDOWS = sys.platform == "win32"
ERROR_BASE = 0x800A0000 - 2**32
NOT_GIVEN = 0x80020004 - 2**32
FAILED = 0x80004005 - 2**32
_DAY_ZERO = datetime.datetime(1899, 12, 30, tzinfo=datetime.UTC)
_PYWIN32 = {
    "win32com": ("client", "server"),
    "win32com.server": ("util", "policy", "dispatcher"),
    **dict.fromkeys(("pythoncom", "pywintypes", "win32api", "win32con", "win32event"), ()),
    **dict.fromkeys(("win32gui", "win32process", "win32timezone", "xlwings._win32patch"), ()),
}


@functools.cache
def xlwings_server():
    """The object that xlwings' DLL hands to VBA, made in this process."""
    if not ON_WINDOWS:
        _load_xlwings_without_pywin32()
    from xlwings import com_server

    return com_server.XLPython()


@functools.cache
def real_server():
    """The same object in a Python of its own, which the real DLL starts."""
    found = installed_runtime()
    library = Library(str(Path(found.library_folder, library_name(64))), found.command)
    return Dispatch(library.connect())


def _load_xlwings_without_pywin32():
    import xlwings

    for package, children in _PYWIN32.items():
        parent = sys.modules.setdefault(package, mock.MagicMock(__file__=package))
        for child in children:
            sys.modules[f"{package}.{child}"] = getattr(parent, child)
    sys.modules["pywintypes"].configure_mock(TimeType=datetime.datetime, com_error=OSError)
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError
    windows_only = dict.fromkeys(("oledll", "windll", "PyDLL"), mock.MagicMock())
    with mock.patch.multiple(ctypes, create=True, **windows_only):
        from xlwings import _xlwindows, udfs
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


def to_python(value):
    """A VARIANT as pywin32 delivers it."""
    match value:
        case VBAArray(dimensions=1):
            return tuple(map(to_python, value.items))
        case VBAArray():
            items, height = list(map(to_python, value.items)), _height(value)
            return tuple(tuple(items[row::height]) for row in range(height))
        case VBAErrorValue():
            return ERROR_BASE + value.number
        case VBADate():
            return _DAY_ZERO + datetime.timedelta(milliseconds=round(value.serial * 86_400_000))
        case VBAObject():
            raise TypeError(f"a {value.vba_type_name} must not reach Python")
    if value is EMPTY or value is NULL:
        return None
    plain = next((kind for kind in (bool, int, float, Decimal) if isinstance(value, kind)), None)
    return NOT_GIVEN if value is MISSING else plain(value) if plain else value


def _height(array):
    low, high = array.bounds[0]
    return high - low + 1


def to_vba(value):
    """A Python result as pywin32 returns it. Rows of uneven length stay arrays in an array."""
    assert not isinstance(value, tuple), "COM would read a tuple as several results"
    if not isinstance(value, list):
        assert value is None or isinstance(value, float | int | str), f"COM cannot carry {value!r}"
        return NULL if value is None else value
    widths = {len(row) if isinstance(row, list) else None for row in value}
    if len(widths) != 1 or None in widths:
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, widths.pop() - 1)], items=items)


def call_in_process(module, name, args):
    given = to_python(args)
    try:
        result = xlwings_server().CallUDF(module, name, given)
    except VBARuntimeError:
        raise
    except Exception as error:  # VBA can trap what COM makes of it
        raise VBARuntimeError(FAILED, f"{type(error).__name__}: {error}") from error
    return to_vba(result)


def call_udf(module, name, args):
    """The `in_process` fixture turns real COM off, for a test that patches Python's side."""
    if ON_WINDOWS and Python.uses_real_com:
        return real_server().call("CallUDF", module, name, args)
    return call_in_process(module, name, args)


class Python(VBAObject):
    uses_real_com = True

    @method
    def CallUDF(self, module, name, args):
        return call_udf(module, name, args)
