"""Real COM, on Windows: the interpreter's values go into VARIANTs as VBA would lay them out."""

import ctypes
import struct
from ctypes import byref, c_int, c_long, c_uint, c_void_p
from typing import NamedTuple

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NULL,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBASingle,
)

from xlreliab.hosts.excel.library import Variant

_EMPTY, _NULL, _I2, _I4, _R4, _R8, _CY, _DATE, _BSTR, _DISPATCH, _ERROR, _BOOL, _VARIANT = range(13)
_ARRAY = 0x2000
_LAYOUTS = {_I2: "h", _I4: "i", _R4: "f", _R8: "d", _CY: "q", _DATE: "d", _ERROR: "I", _BOOL: "h"}
_ERROR_BASE, _NOT_GIVEN = 0x800A0000, 0x80020004
_GET_IDS_OF_NAMES, _INVOKE, _AS_METHOD, _ENGLISH = 5, 6, 3, 0x409


class _Arguments(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


class _Fault(ctypes.Structure):
    _fields_ = (
        ("number", c_uint),
        ("source", c_void_p),
        ("description", ctypes.c_wchar_p),
        ("help_file", c_void_p),
        ("help_context", c_uint),
        ("reserved", c_void_p * 2),
        ("code", c_long),
    )


class Dispatch(NamedTuple):
    """A COM object, called as VBA calls one that is declared As Object."""

    address: int

    def call(self, name, *args):
        no_interface, member = (ctypes.c_byte * 16)(), c_int()
        names = (ctypes.c_wchar_p * 1)(name)
        status = self._method(_GET_IDS_OF_NAMES, no_interface, names, 1, _ENGLISH, byref(member))
        if status:
            raise VBARuntimeError(status, "Automation error")
        values = (Variant * len(args))(*map(_packed, reversed(args)))
        given = _Arguments(ctypes.addressof(values), None, len(args), 0)
        result, fault = Variant(), _Fault()
        out = (byref(given), byref(result), byref(fault), byref(c_uint()))
        status = self._method(_INVOKE, member, no_interface, _ENGLISH, _AS_METHOD, *out)
        try:
            if status:
                raise VBARuntimeError(fault.code or status, fault.description or "Automation error")
            return _unpacked(result)
        finally:
            for variant in (*values, result):
                if variant.kind != _DISPATCH:
                    _ole().VariantClear(byref(variant))

    def _method(self, slot, *args):
        table = ctypes.cast(self.address, ctypes.POINTER(ctypes.POINTER(c_void_p)))[0]
        # 64-bit Windows has one calling convention, and this form takes any arguments.
        return ctypes.CFUNCTYPE(c_long)(table[slot])(c_void_p(self.address), *args)


def _ole():
    ole = ctypes.windll.oleaut32
    ole.SysAllocStringLen.restype = ole.SafeArrayCreate.restype = c_void_p
    return ole


def _items(array, count):
    """A SAFEARRAY keeps its first index fastest, as the interpreter does."""
    first = c_void_p()
    _ole().SafeArrayAccessData(c_void_p(array), byref(first))
    _ole().SafeArrayUnaccessData(c_void_p(array))
    return (Variant * count).from_address(first.value) if count else ()


def _packed(value):
    if isinstance(value, VBAArray):
        sizes = [n for low, high in value.bounds for n in (high - low + 1, low)]
        array = _ole().SafeArrayCreate(_VARIANT, value.dimensions, (c_int * len(sizes))(*sizes))
        items = _items(array, value.size)
        for at, item in enumerate(value.items):
            items[at] = _packed(item)
        return Variant(_ARRAY | _VARIANT, data=array)
    if isinstance(value, str):
        units = value.encode("utf-16-le")
        return Variant(_BSTR, data=_ole().SysAllocStringLen(units, len(units) // 2))
    if isinstance(value, Dispatch):
        return Variant(_DISPATCH, data=value.address)
    if value is EMPTY or value is NULL:
        return Variant(_EMPTY if value is EMPTY else _NULL)
    kind, number = _as_number(value)
    variant = Variant(kind)
    struct.pack_into(_LAYOUTS[kind], variant, Variant.data.offset, number)
    return variant


def _as_number(value):
    match value:
        case VBAErrorValue():
            return _ERROR, _ERROR_BASE + value.number
        case VBADate():
            return _DATE, value.serial
        case VBACurrency():
            return _CY, int(value * 10_000)
        case bool():
            return _BOOL, -value
        case int():
            return (_I2 if getattr(value, "kind", "") == "Integer" else _I4), value
        case float():
            return (_R4 if isinstance(value, VBASingle) else _R8), value
    if value is MISSING:
        return _ERROR, _NOT_GIVEN
    raise TypeError(f"{value!r} must not reach Python")


def _unpacked(variant):
    kind = variant.kind
    if kind == _ARRAY | _VARIANT:
        array = VBAArray(_bounds(c_void_p(variant.data)))
        array.items = [_unpacked(item) for item in _items(variant.data, array.size)]
        return array
    if kind == _BSTR:
        length = _ole().SysStringLen(c_void_p(variant.data))
        return ctypes.wstring_at(variant.data, length) if length else ""
    if kind == _DISPATCH:
        return Dispatch(variant.data)
    if kind in (_EMPTY, _NULL):
        return EMPTY if kind == _EMPTY else NULL
    [number] = struct.unpack_from(_LAYOUTS[kind], variant, Variant.data.offset)
    return bool(number) if kind == _BOOL else number


def _bounds(array):
    bounds = []
    for dimension in range(1, _ole().SafeArrayGetDim(array) + 1):
        low, high = c_int(), c_int()
        _ole().SafeArrayGetLBound(array, dimension, byref(low))
        _ole().SafeArrayGetUBound(array, dimension, byref(high))
        bounds.append((low.value, high.value))
    return bounds
