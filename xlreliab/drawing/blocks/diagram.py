"""A block diagram as lines and labels for an XY chart."""

import math
from dataclasses import dataclass, replace

from xlreliab.core.system.structure.blocks import Block, Node, Unit
from xlreliab.drawing.blocks import figures as drawn
from xlreliab.drawing.blocks.figures import Drawing, Figure

MAX_ROWS = 800  # points of the line
MAX_LABELS = 100
_MOST_BOXES = 64
_ROOM = (8.0, 7.0)  # cells that a figure with its copies drawn out may take
_LEGIBLE_WIDTH = 11.5  # cells; in a wider figure, letters of 8 points outgrow their boxes
_LONGER_NAMES = (100, 60, 45, 36, 30, 24)


def draw(node: Node) -> Drawing:
    """Copies are drawn out where there is room, else marked with their number.

    Names are cut only as far as the figure needs to stay legible.
    """
    layout = _layout(node)
    if layout is None:
        return drawn.scaled(drawn.box("…"))
    painter, boxes = layout
    tight = painter.figure(node, boxes)
    width, height = max(tight.width, _LEGIBLE_WIDTH), max(tight.height, _ROOM[1])
    for letters in _LONGER_NAMES:
        figure = replace(painter, letters=letters).figure(node, boxes)
        if (
            figure.width <= width
            and figure.height <= height
            and _fits(full := drawn.scaled(figure))
        ):
            return full
    return drawn.scaled(tight)


def _layout(node: Node) -> "tuple[_Painter, int] | None":
    """The first painter whose figure fits with names cut short, and the boxes that it may draw."""
    for most_copies in (4, 3, 2):
        if _boxes(node, most_copies) <= _MOST_BOXES // 2:
            painter = _Painter(most_copies, math.inf)
            figure = painter.figure(node, _MOST_BOXES)
            if figure.width <= _ROOM[0] and figure.height <= _ROOM[1]:
                if _fits(drawn.scaled(figure)):
                    return painter, _MOST_BOXES
                break
    painter = _Painter(1, _ROOM[1], terse=_boxes(node, 1) > _MOST_BOXES // 4)
    for boxes in (_MOST_BOXES, 50, 40, 30, 20, 10):
        if _fits(drawn.scaled(painter.figure(node, boxes))):
            return painter, boxes
    return None


def _boxes(node: Node, most_copies: int) -> int:
    if isinstance(node, Unit):
        return 1
    return sum(_boxes(part, most_copies) * (n if n <= most_copies else 1) for part, n in node.parts)


def _fits(drawing: Drawing) -> bool:
    return len(drawing.line) <= MAX_ROWS and len(drawing.labels) <= MAX_LABELS


@dataclass(frozen=True)
class _Painter:
    most_copies: int
    longest_run: float
    terse: bool = False
    letters: int = 18  # of a name

    def figure(self, node: Node, boxes: int) -> Figure:
        if isinstance(node, Unit):
            return drawn.box(node.name, f"#{node.tag[:4]}" if node.tag else "", self.letters)
        if boxes < 2 and len(node.parts) > 1:
            return drawn.box("…")
        first, copies = node.parts[0]
        if self.terse and isinstance(first, Unit) and len(node.parts) == 1 and copies > 1:
            marks = {"series": "×", "parallel": "||", "kofn": f"{node.need}/"}
            if node.kind in marks:
                return drawn.box(first.name, f" {marks[node.kind]}{copies}", self.letters)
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
        if isinstance(part, Unit) and copies > self.most_copies and owner.kind == "series":
            return [drawn.box(part.name, f" ×{copies}", self.letters)]
        one = self.figure(part, boxes)
        if copies <= self.most_copies:
            return [one] * copies
        if owner.kind == "series":
            return [drawn.bracketed(one, f"×{copies}")]
        if owner.kind == "standby":
            return [one, one if copies == 2 else drawn.with_empty_branch(one, f"||{copies - 1}")]
        if isinstance(part, Unit) and len(owner.parts) > 1:
            return [drawn.box(part.name, f" ||{copies}", self.letters)]
        return [drawn.with_empty_branch(one, f"||{copies}")]

    def _series(self, figures: list[Figure]) -> Figure:
        """A long chain is folded into rows."""
        area = sum(f.width * f.height for f in figures)
        rows = _runs(
            figures, [f.width for f in figures], max(self.longest_run, (0.8 * area) ** 0.5)
        )
        lines = [drawn.in_a_row(row) for row in rows]
        return lines[0] if len(lines) == 1 else drawn.folded(lines)

    def _parallel(self, block: Block, figures: list[Figure]) -> Figure:
        """A tall stack is folded into banks, fed from above and collected from below."""
        if block.kind == "standby":
            figures = [drawn.switched(figure, closed=i == 0) for i, figure in enumerate(figures)]
        area = sum(f.width * f.height for f in figures)
        tallest = max(self.longest_run + 1, (1.6 * area) ** 0.5)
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
