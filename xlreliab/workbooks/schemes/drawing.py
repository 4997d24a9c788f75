"""The block diagram on a scheme's report."""

from xlreliab.core.text import Text
from xlreliab.drawing.blocks import diagram
from xlreliab.workbooks.parts.calls import Call
from xlreliab.workbooks.parts.charts import Axis, Chart, Labels, Series
from xlreliab.workbooks.parts.kept import chart_table, label_texts
from xlreliab.workbooks.parts.page import Page

_TITLE = Text("Block diagram", "Структурная схема надёжности")


def block_diagram(page: Page, source: Call, caption: Text | None = None) -> None:
    book = page.book
    table = chart_table(book, "diagram", "SYSTEM_DIAGRAM", source, diagram.MAX_ROWS, "label")
    labels = table.column("label", diagram.MAX_LABELS)
    texts = label_texts(book, "diagram_labels", labels)
    hidden = Axis(low=0, high=1, visible=False)
    lines = Series(*table.points(""), width=1)
    names = Labels(*table.points("label_", labels.height), texts)
    page.heading(_TITLE)
    page.charts(165 if caption else 180, Chart(_TITLE, hidden, hidden, [lines], [names]))
    if caption:
        page.across(caption, "remark")
