"""Native XY charts."""

import math
from typing import Any

from xlreliab.drawing import charts
from xlreliab.drawing.charts import RULE
from xlreliab.formulas.values import is_number
from xlreliab.workbooks.parts.book import Book, Range
from xlreliab.workbooks.parts.cached import Calculation
from xlreliab.workbooks.parts.styles import FONT, GREY

_LEGEND_KEY_PIXELS, _LETTER_PIXELS = 50, 6.5
_FONT = {"name": FONT, "size": 8, "color": GREY}
_TITLE_FONT = {**_FONT, "size": 9, "bold": False}


Series = charts.Series[Range]
Labels = charts.Labels[Range]
Chart = charts.Chart[Range]
Axis = charts.Axis


def native_chart(
    workbook: Any, book: Book, calculation: Calculation, chart: Chart, size: tuple[float, float]
) -> Any:
    native = workbook.add_chart({"type": "scatter", "subtype": "straight"})

    def points(x: Range, y: Range) -> dict[str, Any]:
        xs, ys = (
            [row[0] if is_number(row[0]) else None for row in calculation.values(place)]
            for place in (x, y)
        )
        return {"categories": f"={x}", "categories_data": xs, "values": f"={y}", "values_data": ys}

    for series in chart.series:
        name = {} if series.name is None else {"name": book.say(series.name)}
        native.add_series({**points(series.x, series.y), **name, **_look(series)})
    count = len(chart.series)
    for labels in chart.labels:
        font = {**_FONT, "size": labels.size, "color": "#000000"}
        for row, [text] in enumerate(calculation.values(labels.texts)):
            native.add_series(
                {
                    **points(labels.x.cell(row), labels.y.cell(row)),
                    "name": f"={labels.texts.cell(row)}",
                    "name_data": [str(text)],
                    "line": {"none": True},
                    "marker": {"type": "none"},
                    "data_labels": {"series_name": True, "position": labels.position, "font": font},
                }
            )
            count += 1
    named = {at for at, series in enumerate(chart.series) if series.name is not None}
    unnamed = [at for at in range(count) if at not in named]
    legend = {"position": "bottom", "font": _FONT, "delete_series": unnamed}
    native.set_legend(legend if named else {"none": True})
    native.set_title({"none": True})
    native.set_x_axis(_axis(book, chart.x))
    native.set_y_axis(_axis(book, chart.y))
    native.set_size({"width": size[0], "height": size[1]})
    names = [book.say(series.name) for series in chart.series if series.name is not None]
    native.set_plotarea({"layout": _plot_area(chart, names, *size)})
    native.set_chartarea({"border": {"none": True}})
    native.show_hidden_data()
    native.show_na_as_empty_cell()
    return native


def _plot_area(chart: Chart, legend: list[str], width: float, height: float) -> dict[str, float]:
    """Left to itself, a spreadsheet gives a low chart's margins more room than its plot."""
    entry = _LEGEND_KEY_PIXELS + _LETTER_PIXELS * max(map(len, legend), default=0)
    legend_lines = math.ceil(len(legend) / max(1, width // entry))
    left, right = (72 if chart.y.visible else 30, 20) if chart.y.title else (2, 2)
    top, bottom = 8, ((48 if chart.x.visible else 28) if chart.x.title else 2) + 20 * legend_lines
    return {
        "x": left / width,
        "y": top / height,
        "width": 1 - (left + right) / width,
        "height": 1 - (top + bottom) / height,
    }


def _look(series: Series) -> dict[str, Any]:
    if series.marker is None:
        line = {"color": series.colour, "width": series.width, "dash_type": series.dash}
        return {"line": line, "marker": {"type": "none"}}
    paint = {"color": series.colour}
    marker = {"type": series.marker, "size": series.size, "fill": paint, "border": paint}
    return {"line": {"none": True}, "marker": marker}


def _axis(book: Book, axis: Axis) -> dict[str, Any]:
    options: dict[str, Any] = {
        "min": axis.low,
        "max": axis.high,
        "num_font": _FONT,
        "num_format": axis.number_format,
        "line": {"color": GREY},
        "major_gridlines": {"visible": axis.visible, "line": {"color": RULE, "width": 0.5}},
    }
    if axis.title is not None:
        options |= {"name": book.say(axis.title), "name_font": _TITLE_FONT}
    if not axis.visible:
        # A deleted axis would lose its title too.
        options |= {"line": {"none": True}, "label_position": "none", "major_tick_mark": "none"}
    return options
