"""xlwings' DLL, called from Python as `vba/Bridge.bas` calls it. It works only on Windows."""

import ctypes
import sys
from typing import Any

SERVER = "xlreliab.hosts.excel.server"
_START, _STOP = 1, -1


class Variant(ctypes.Structure):
    """COM's VARIANT. What `data` holds depends on `kind`."""

    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("data", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


class StartError(Exception):
    """The DLL could not start Python, and says why in English."""


class Library:
    """One Python, which the DLL starts by `command`, and ends when this process does."""

    _activate: Any
    _command: bytes

    def __init__(self, path: str, command: str) -> None:
        if sys.platform == "win32":
            ctypes.windll.ole32.CoInitialize(None)
            # WinDLL would hide Windows' number for the fault behind an error of its own.
            kernel = ctypes.WinDLL("kernel32", use_last_error=True)
            kernel.LoadLibraryA.restype = ctypes.c_void_p
            handle = kernel.LoadLibraryA(_as_vba_passes(path))
            if not handle:
                raise ctypes.WinError(ctypes.get_last_error())
            self._activate = ctypes.WinDLL(path, handle=handle).XLPyDLLActivateAuto
            self._command = _as_vba_passes(command)
        else:
            raise OSError("xlwings' DLL needs Windows")

    def connect(self) -> int:
        """The address of the server's IDispatch."""
        answer = Variant()
        if self._activate(ctypes.byref(answer), self._command, _START):
            raise StartError(ctypes.wstring_at(answer.data) if answer.data else "")
        return int(answer.data)

    def stop(self) -> None:
        self._activate(ctypes.byref(Variant()), self._command, _STOP)


def _as_vba_passes(text: str) -> bytes:
    return text.encode("mbcs", "replace")
