"""xlwings' real Windows code on any system: only pywin32, which carries COM, is stood in for."""

import ctypes
import datetime
import functools
import sys
from unittest import mock

from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue

ERROR_BASE = 0x800A0000 - 2**32
NOT_GIVEN = 0x80020004 - 2**32
_PYWIN32 = {
    "win32com": ("client", "server"),
    "win32com.server": ("util", "policy", "dispatcher"),
    **dict.fromkeys(("pythoncom", "pywintypes", "win32api", "win32con", "win32event"), ()),
    **dict.fromkeys(("win32gui", "win32process", "win32timezone", "xlwings._win32patch"), ()),
}


@functools.cache
def xlwings_server():
    """The object that xlwings' DLL hands to VBA."""
    import xlwings

    for package, children in _PYWIN32.items():
        parent = sys.modules.setdefault(package, mock.MagicMock(__file__=package))
        for child in children:
            sys.modules[f"{package}.{child}"] = getattr(parent, child)
    sys.modules["pywintypes"].configure_mock(TimeType=datetime.datetime, com_error=OSError)
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError
    windows_only = dict.fromkeys(("oledll", "windll", "PyDLL"), mock.MagicMock())
    with mock.patch.multiple(ctypes, create=True, **windows_only):
        from xlwings import _xlwindows, com_server, udfs
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return com_server.XLPython()


def to_python(value):
    """A VARIANT as pywin32 delivers it."""
    if isinstance(value, VBAArray):
        items = [to_python(item) for item in value.items]
        if value.dimensions == 1:
            return tuple(items)
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return tuple(tuple(items[row::height]) for row in range(height))
    if isinstance(value, VBAErrorValue):
        return ERROR_BASE + value.number
    if isinstance(value, VBAObject):
        raise TypeError(f"a {value.vba_type_name} must not reach Python")
    if isinstance(value, int) and not isinstance(value, bool):
        return int(value)
    return NOT_GIVEN if value is MISSING else None if value is EMPTY else value


def to_vba(value):
    """A Python result as pywin32 returns it."""
    assert not isinstance(value, tuple), "COM would read a tuple as several results"
    if not isinstance(value, list):
        return value
    if not value or not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=list(value))
    bounds = [(0, len(value) - 1), (0, len(value[0]) - 1)]
    return VBAArray(bounds, items=[cell for column in zip(*value, strict=True) for cell in column])


class Python(VBAObject):
    @method
    def CallUDF(self, module, name, args):
        return to_vba(xlwings_server().CallUDF(module, name, to_python(args)))
