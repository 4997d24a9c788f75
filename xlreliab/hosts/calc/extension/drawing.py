"""Carries out the worker's steps on a new sheet. `xlreliab.hosts.actions.steps` defines them."""

from contextlib import ExitStack
from typing import Any

import uno
from com.sun.star.awt import FontUnderline, FontWeight, Rectangle, Size
from com.sun.star.chart import DataLabelPlacement, MissingValueTreatment
from com.sun.star.chart2 import DataPointLabel
from com.sun.star.drawing import LineDash
from com.sun.star.table import CellVertJustify2

_HUNDREDTHS_OF_MM_IN_A_CHARACTER = 200
_PLACEMENTS = {
    "left": DataLabelPlacement.LEFT,
    "below": DataLabelPlacement.BOTTOM,
    "center": DataLabelPlacement.CENTER,
}
_DASH = "xlreliab"
_NO_LINE = uno.Enum("com.sun.star.drawing.LineStyle", "NONE")


def draw_sheet(context: Any, document: Any, steps: list[list[Any]]) -> None:
    """Only the adding of the sheet is recorded, so one Undo removes it all.

    Calc stops half-way through undoing the steps themselves, and an undo action of our own that
    removes a sheet crashes it.
    """
    (_, sheet_name, undo_title), history = steps[0], document.UndoManager
    drawing = Drawing(context, document)
    with ExitStack() as afterwards:
        history.enterUndoContext(undo_title)  # a print range is recorded in spite of the lock
        afterwards.callback(history.leaveUndoContext)
        drawing.add_sheet(sheet_name)
        history.lock()
        afterwards.callback(history.unlock)
        afterwards.callback(drawing.finish)
        for name, *args in steps[1:]:
            getattr(drawing, name)(*args)


class Drawing:
    def __init__(self, context: Any, document: Any) -> None:
        self._services, self._document = context.ServiceManager, document
        self._sheet: Any = None
        self._chart: Any = None

    def add_sheet(self, name: str) -> None:
        sheets, free, number = self._document.Sheets, name, 1
        while sheets.hasByName(free):
            number += 1
            free = f"{name} {number}"
        sheets.insertNewByName(free, sheets.Count)
        self._sheet = sheets.getByName(free)

    def name(self, name: str, formula: str) -> None:
        self._sheet.NamedRanges.addNewByName(name, formula[1:], self._range("A1").CellAddress, 0)

    def text(self, address: str, text: str, style: str) -> None:
        cell = self._range(address)
        cell.setString(text)
        self._style(cell, style)

    def formula(self, address: str, formula: str, style: str) -> None:
        cell = self._range(address)
        cell.setFormula(formula)
        self._style(cell, style)

    def array(self, address: str, formula: str) -> None:
        self._range(address).setArrayFormula(formula)

    def width(self, address: str, characters: float) -> None:
        columns = self._range(address).Columns
        if characters:
            columns.Width = int(characters * _HUNDREDTHS_OF_MM_IN_A_CHARACTER)
        else:
            columns.IsVisible = False

    def merge(self, address: str) -> None:
        self._range(address).merge(True)

    def page(self, address: str, sort: str) -> None:
        """A page style of our own, since the user's sheets share the default one."""
        styles, name = self._document.StyleFamilies.getByName("PageStyles"), f"xlreliab {sort}"
        if not styles.hasByName(name):
            style = self._document.createInstance("com.sun.star.style.PageStyle")
            styles.insertByName(name, style)
            style.ScaleToPagesX, style.ScaleToPagesY = 1, int(sort == "chart")
            if sort == "list":
                style.IsLandscape, style.Width, style.Height = True, style.Height, style.Width
        self._sheet.PageStyle = name
        self._sheet.setPrintAreas((self._range(address).RangeAddress,))

    def chart(self, address: str) -> None:
        self._unlock()
        place, charts = self._range(address), self._sheet.Charts
        frame = Rectangle(place.Position.X, place.Position.Y, place.Size.Width, place.Size.Height)
        name = f"{self._sheet.Name} {charts.Count + 1}"
        # Without some range the chart would keep a table of its own and ignore the sheet.
        charts.addNewByName(name, frame, (self._range("A1").RangeAddress,), False, False)
        self._chart = charts.getByName(name).EmbeddedObject
        self._chart.lockControllers()
        self._chart.setDiagram(self._chart.createInstance("com.sun.star.chart.XYDiagram"))
        self._chart.FirstDiagram.MissingValueTreatment = MissingValueTreatment.LEAVE_GAP
        self._chart.Diagram.IncludeHiddenCells = True
        self._chart.Diagram.Wall.FillColor = 0xFFFFFF
        self._chart.Diagram.Wall.LineStyle = _NO_LINE
        self._plot().setDataSeries(())

    def axis(self, which: str, title: str, low: Any, high: Any, visible: float) -> None:
        diagram, letter = self._chart.Diagram, which.upper()
        diagram.setPropertyValue(f"Has{letter}AxisTitle", True)
        diagram.setPropertyValue(f"Has{letter}AxisGrid", bool(visible))
        getattr(diagram, f"{letter}AxisTitle").String = title
        getattr(diagram, f"{letter}MainGrid").LineColor = 0xE0E0E0
        axis = getattr(diagram, f"{letter}Axis")
        if low != "":
            axis.Min = low
        if high != "":
            axis.Max = high
        if not visible:
            axis.DisplayLabels, axis.Marks, axis.LineStyle = False, 0, _NO_LINE

    def line(self, name: str, xs: str, ys: str, colour: float, points: float) -> None:
        series = self._series(name, xs, ys, colour)
        series.LineWidth = int(points * 35)

    def dash(self) -> None:
        dashes = self._chart.createInstance("com.sun.star.drawing.DashTable")
        if not dashes.hasByName(_DASH):
            dashes.insertByName(_DASH, LineDash(Dashes=1, DashLen=250, Distance=120))
        series = self._plot().DataSeries[-1]
        series.LineStyle = uno.Enum("com.sun.star.drawing.LineStyle", "DASH")
        series.LineDashName = _DASH

    def points(self, name: str, xs: str, ys: str, colour: float, points: float) -> None:
        series = self._series(name, xs, ys, colour)
        series.LineStyle = _NO_LINE
        symbol = series.Symbol
        symbol.Style = uno.Enum("com.sun.star.chart2.SymbolStyle", "STANDARD")
        symbol.StandardSymbol, symbol.Size = 8, Size(int(points * 35), int(points * 35))
        series.Symbol = symbol

    def label(self, name: str, x: str, y: str, colour: float, placement: str) -> None:
        series = self._series(name, x, y, colour)
        series.LineStyle, series.CharColor = _NO_LINE, int(colour)
        series.Label = DataPointLabel(ShowSeriesName=True)
        series.LabelPlacement = _PLACEMENTS[placement]

    def finish(self) -> None:
        self._unlock()
        if self._sheet is not None:
            controller = self._document.CurrentController
            controller.setActiveSheet(self._sheet)
            controller.select(self._range("A1"))

    def _unlock(self) -> None:
        if self._chart is not None:
            self._chart.unlockControllers()
            self._chart = None

    def _range(self, address: str) -> Any:
        return self._sheet.getCellRangeByName(address)

    def _style(self, cell: Any, style: str) -> None:
        if style == "heading":
            cell.CharWeight = FontWeight.BOLD
        elif style == "input":
            cell.CellBackColor = 0xFFF2CC
        elif style:
            cell.IsTextWrapped, cell.VertJustify = True, CellVertJustify2.TOP
            cell.HoriJustify = uno.Enum("com.sun.star.table.CellHoriJustify", "LEFT")
        if style == "warning":
            cell.CharColor = 0xC00000
        elif style == "link":
            cell.CharColor, cell.CharUnderline = 0x0563C1, FontUnderline.SINGLE

    def _plot(self) -> Any:
        return self._chart.FirstDiagram.CoordinateSystems[0].ChartTypes[0]

    def title(self, cell: str) -> None:
        """Calc cannot link a title to a cell, but it can a legend: this is its only entry."""
        series = self._series(cell, cell, cell, 0xFFFFFF)
        series.LineStyle, series.ShowLegendEntry = _NO_LINE, True
        self._chart.HasLegend = True
        legend = self._chart.Legend
        legend.Alignment = uno.Enum("com.sun.star.chart.ChartLegendPosition", "TOP")
        legend.LineStyle, legend.FillColor = _NO_LINE, 0xFFFFFF
        legend.CharHeight, legend.CharWeight = 12, FontWeight.BOLD

    def _series(self, name: str, xs: str, ys: str, colour: float) -> Any:
        series = self._services.createInstance("com.sun.star.chart2.DataSeries")
        x, y = self._data(xs, "values-x"), self._data(ys, "values-y")
        y.setLabel(self._sequence(name, "label"))
        series.setData((x, y))
        series.Color, series.ShowLegendEntry = int(colour), False
        self._plot().addDataSeries(series)
        return series

    def _data(self, address: str, role: str) -> Any:
        data = self._services.createInstance("com.sun.star.chart2.data.LabeledDataSequence")
        data.setValues(self._sequence(address, role))
        return data

    def _sequence(self, address: str, role: str) -> Any:
        provider = self._chart.getDataProvider()
        cells = provider.createDataSequenceByRangeRepresentation(self._range(address).AbsoluteName)
        cells.Role = role
        return cells
