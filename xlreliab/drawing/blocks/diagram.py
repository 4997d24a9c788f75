"""A block diagram as lines and labels for an XY chart."""

import math

from xlreliab.core.system.structure.blocks import Block, Node, Unit
from xlreliab.drawing.blocks import figures as drawn
from xlreliab.drawing.blocks.figures import Drawing, Figure

MAX_ROWS = 800  # points of the line
MAX_LABELS = 100
_MOST_BOXES = 64
_ROOM = (8.0, 7.0)  # cells that a figure with its copies drawn out may take


def draw(node: Node) -> Drawing:
    """Copies are drawn out where there is room, else marked with their number."""
    for most_copies in (4, 3, 2):
        if _boxes(node, most_copies) <= _MOST_BOXES // 2:
            figure = _Painter(most_copies, math.inf).figure(node, _MOST_BOXES)
            if figure.width <= _ROOM[0] and figure.height <= _ROOM[1]:
                return small if _fits(small := drawn.scaled(figure)) else _crowded(node)
    return _crowded(node)


def _crowded(node: Node) -> Drawing:
    painter = _Painter(1, _ROOM[1], terse=_boxes(node, 1) > _MOST_BOXES // 4)
    for boxes in (_MOST_BOXES, 50, 40, 30, 20, 10):
        if _fits(drawing := drawn.scaled(painter.figure(node, boxes))):
            return drawing
    return drawn.scaled(drawn.box("…"))


def _boxes(node: Node, most_copies: int) -> int:
    if isinstance(node, Unit):
        return 1
    return sum(_boxes(part, most_copies) * (n if n <= most_copies else 1) for part, n in node.parts)


def _fits(drawing: Drawing) -> bool:
    return len(drawing.line) <= MAX_ROWS and len(drawing.labels) <= MAX_LABELS


class _Painter:
    def __init__(self, most_copies: int, longest_run: float, terse: bool = False) -> None:
        self._most_copies, self._longest_run, self._terse = most_copies, longest_run, terse

    def figure(self, node: Node, boxes: int) -> Figure:
        if isinstance(node, Unit):
            return drawn.box(node.name, f"#{node.tag[:4]}" if node.tag else "")
        if boxes < 2 and len(node.parts) > 1:
            return drawn.box("…")
        first, copies = node.parts[0]
        if self._terse and isinstance(first, Unit) and len(node.parts) == 1 and copies > 1:
            marks = {"series": "×", "parallel": "||", "kofn": f"{node.need}/"}
            if node.kind in marks:
                return drawn.box(first.name, f" {marks[node.kind]}{copies}")
        shares = _share_boxes(node, boxes)
        figures: list[Figure] = []
        for (part, copies), share in zip(node.parts, shares, strict=False):
            figures += self._copies(node, part, copies, share)
        if len(shares) < len(node.parts):
            figures.append(drawn.box(f"… +{len(node.parts) - len(shares)}"))
        if node.kind == "series":
            return self._series(figures)
        return self._parallel(node, figures)

    def _copies(self, owner: Block, part: Node, copies: int, boxes: int) -> list[Figure]:
        if isinstance(part, Unit) and copies > self._most_copies and owner.kind == "series":
            return [drawn.box(part.name, f" ×{copies}")]
        one = self.figure(part, boxes)
        if copies <= self._most_copies:
            return [one] * copies
        if owner.kind == "series":
            return [drawn.bracketed(one, f"×{copies}")]
        if owner.kind == "standby":
            return [one, one if copies == 2 else drawn.with_empty_branch(one, f"||{copies - 1}")]
        if isinstance(part, Unit) and len(owner.parts) > 1:
            return [drawn.box(part.name, f" ||{copies}")]
        return [drawn.with_empty_branch(one, f"||{copies}")]

    def _series(self, figures: list[Figure]) -> Figure:
        """A long chain is folded into rows."""
        area = sum(f.width * f.height for f in figures)
        rows = _runs(
            figures, [f.width for f in figures], max(self._longest_run, (0.8 * area) ** 0.5)
        )
        lines = [drawn.in_a_row(row) for row in rows]
        return lines[0] if len(lines) == 1 else drawn.folded(lines)

    def _parallel(self, block: Block, figures: list[Figure]) -> Figure:
        """A tall stack is folded into banks, fed from above and collected from below."""
        if block.kind == "standby":
            figures = [drawn.switched(figure, closed=i == 0) for i, figure in enumerate(figures)]
        area = sum(f.width * f.height for f in figures)
        tallest = max(self._longest_run + 1, (1.6 * area) ** 0.5)
        banks = [drawn.stacked(run) for run in _runs(figures, [f.height for f in figures], tallest)]
        whole = banks[0] if len(banks) == 1 else drawn.side_by_side(banks)
        if block.kind == "kofn":
            return drawn.in_a_row([whole, drawn.voter(f"{block.need}/{block.size}")])
        return whole


def _share_boxes(block: Block, boxes: int) -> list[int]:
    """Boxes for each part that gets drawn; the parts past the limit are left out."""
    shares: list[int] = []
    for part, _ in block.parts:
        wanted = _boxes(part, 1)
        if shares and wanted > boxes:
            break
        shares.append(wanted if wanted <= boxes else max(1, boxes - (len(block.parts) > 1)))
        boxes -= shares[-1]
    return shares


def _runs(figures: list[Figure], lengths: list[float], longest: float) -> list[list[Figure]]:
    """Runs of about equal length."""
    target = sum(lengths) / math.ceil(max(sum(lengths) / longest, 1))
    runs: list[list[Figure]] = [[]]
    used = 0.0
    for figure, length in zip(figures, lengths, strict=True):
        if runs[-1] and used + length / 2 > target * len(runs):
            runs.append([])
        runs[-1].append(figure)
        used += length
    return runs
