"""The look of cells. A style is a few of these words, such as "value probability"."""

from typing import Any

from xlreliab.drawing.charts import BLUE, GREEN, INK, RED, RULE

FONT = "Arial"
GREY, AMBER, PURPLE, TEAL = "#595959", "#B26A00", "#7B1FA2", "#00838F"

_LINE = {"bottom": 1, "bottom_color": RULE}
_BOX = {"border": 1, "border_color": RULE}
_WRAP = {"text_wrap": True}
_SMALL = {"font_size": 8, "font_color": GREY, "align": "left", **_WRAP}
_COLUMN = {"font_size": 9, "bold": True, "align": "center", **_WRAP}
_SHADED = {"bg_color": "#E8EDF5", **_BOX}
_FIGURE = {"align": "center", "shrink": True}

_STYLES: dict[str, dict[str, Any]] = {
    "title": {"font_size": 14, "bold": True, "font_color": INK, **_WRAP},
    "lead": {"font_size": 9, "font_color": GREY, **_WRAP},
    "heading": {
        "bold": True,
        "font_color": INK,
        "bottom": 2,
        "bottom_color": INK,
        "valign": "bottom",
    },
    "header": {**_COLUMN, **_SHADED},
    "column": _COLUMN,
    "shaded": _SHADED,
    "label": {**_LINE, **_WRAP},
    "value": {**_LINE, **_FIGURE},
    "note": {**_LINE, **_SMALL, "indent": 1},
    "remark": _SMALL,
    "hint": {**_SMALL, "font_color": BLUE},
    "prose": {"font_size": 8, "valign": "top", "align": "left", **_WRAP},
    "warning": {**_SMALL, "font_color": "#8A4B00", "valign": "top"},
    "input": {"bg_color": "#FFF9DB", "font_color": "#0B3D91", "locked": False, **_BOX, **_FIGURE},
    "figure": _FIGURE,
    "verdict": {"bold": True, "align": "center", "bg_color": "#F2F4F7", **_BOX, **_WRAP},
    "main": {"bold": True, "font_size": 13},
    "bold": {"bold": True},
    "small": {"font_size": 9},
    "text": {"num_format": "@"},  # or a number such as 12/26 would become a date
    "tiny": {"font_size": 8},
    "left": {"align": "left"},
    "wrap": {"shrink": False, **_WRAP},
    # More digits near 1, so that a bound is not shown rounded up to certainty.
    "probability": {"num_format": "[>=0.9999]0.000000000;[>=0.99]0.000000;0.0000"},
    # Four significant digits. A format has only three sections, so a page adds "under_ten".
    "quantity": {"num_format": "[>=1000]#,##0;[>=100]0.0;0.00"},
    "under_ten": {"num_format": "[>=1]0.000;[>=0.1]0.0000;0.000E+00"},
    # A test is run to this figure, so it keeps its fraction.
    "limit": {"num_format": "[>=1]#,##0.00;0.000E+00"},
    "whole": {"num_format": "#,##0"},
    "length": {"num_format": "[>=1000]#,##0;General"},
    "hundredths": {"num_format": "0.00"},
    "share": {"num_format": "0.0000"},
    "rate": {"num_format": "0.000E+00"},
    "good": {"bg_color": "#E3F4E5", "font_color": GREEN},
    "bad": {"bg_color": "#FDE7E7", "font_color": RED},
    "open": {"bg_color": "#FFF1D6", "font_color": AMBER},
    "wrong": {"bg_color": "#FFC7CE", "font_color": RED},
    "error": {"font_color": RED},
    "marked": {"bg_color": "#FFF9DB", **_BOX},
}


def cell_format(style: str) -> dict[str, Any]:
    return {"valign": "vcenter", **highlight_format(style)}


def highlight_format(style: str) -> dict[str, Any]:
    return {key: value for word in style.split() for key, value in _STYLES[word].items()}
