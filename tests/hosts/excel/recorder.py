"""A stand-in for Excel's chart objects. It records, and refuses members that Excel lacks."""

from pyopenvba.interpreter._inventory import member_exists, type_known
from pyopenvba.interpreter._objects import VBAObject

_CHILD_TYPES = {
    "Add": "ChartObject",
    "Axes": "Axis",
    "NewSeries": "Series",
    "MajorGridlines": "Gridlines",
    "Format": "ChartFormat",
    "Line": "LineFormat",
    "ForeColor": "ColorFormat",
}
# Members of Excel's object model that pyOpenVBA's list of them leaves out.
_UNLISTED = {"LineFormat.ForeColor", "LineFormat.Weight", "ColorFormat.RGB"}
_UNLISTED |= {"DataLabels.Font", "ChartTitle.Font", "LineFormat.DashStyle", "LineFormat.Visible"}


class Recorder(VBAObject):
    def __init__(self, type_name):
        self.vba_type_name = type_name
        self.settings = {}
        self.children = {}
        self.added = []

    def __getitem__(self, name):
        return self.settings[name] if name in self.settings else self.children[name]

    def vba_get(self, name, args=(), named=None):
        self._check(name)
        if name == "Count":
            return len(self.added)
        if name in self.settings:
            return self.settings[name]
        child = Recorder(_CHILD_TYPES.get(name, name))
        if name in ("Add", "NewSeries"):
            self.added.append(child)
            return child
        return self.children.setdefault((name, *map(int, args)) if args else name, child)

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self._check(name)
        self.settings[name] = value

    def _check(self, name):
        owner = self.vba_type_name
        listed = type_known(owner, "excel") and member_exists(owner, name, "excel")
        assert listed or f"{owner}.{name}" in _UNLISTED, f"{owner}.{name}"
