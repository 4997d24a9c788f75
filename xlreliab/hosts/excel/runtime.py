"""Where the installed Python and xlwings are, as the add-in must spell them."""

import ctypes
import re
import sys
from dataclasses import dataclass
from importlib import metadata, util
from pathlib import Path
from urllib.parse import quote

from xlreliab.core.text import Text
from xlreliab.hosts.faults import HostError


@dataclass(frozen=True)
class Runtime:
    python: str
    library_folder: str  # holds xlwings' DLLs
    starter: str
    profile: str

    @property
    def command(self) -> str:
        """No shell reads this line; -E and -P keep settings and the current folder out of it."""
        return f'"{self.python}" -E -P "{self.starter}" {quote(self.profile, safe="")} $(CLSID)'


def installed_runtime() -> Runtime:
    # The folder is resolved so that its letter case, as it was typed, does not change the add-in.
    python = Path(sys.executable).parent.resolve() / Path(sys.executable).name
    windowless = python.with_name("pythonw.exe")
    libraries = (f for f in metadata.files("xlwings") or () if f.match("xlwings[36][24]-*.dll"))
    folder = next((Path(str(f.locate())).resolve().parent for f in libraries), Path(sys.prefix))
    return Runtime(
        _for_ansi(windowless if windowless.exists() else python),
        _for_ansi(folder),
        _for_ansi(Path(__file__).resolve().with_name("starter.py")),
        str(Path.home()),
    )


def xlwings_file(name: str) -> Path:
    """A file of the xlwings package, found without the second that importing it takes."""
    package = util.find_spec("xlwings")
    path = Path(package.origin).with_name(name) if package and package.origin else None
    if path is None or not path.is_file():
        raise HostError(
            Text(f"xlwings has no {name}", f"в xlwings нет файла {name}"),
            run("pip install --force-reinstall xlwings"),
        )
    return path


def stock_vba() -> str:
    return xlwings_file("xlwings_custom_addin.bas").read_text(encoding="latin-1")


def library_name(bits: int) -> str:
    found = re.search(rf'"(xlwings{bits}-[^"]+\.dll)"', stock_vba())
    if found is None:
        raise other_xlwings(Text("names no DLL", "не называет свою DLL"))
    return found[1]


def other_xlwings(difference: Text) -> HostError:
    cause = Text(f"this xlwings {difference.en}", f"эта версия xlwings {difference.ru}")
    return HostError(cause, run("pip install xlwings==0.37.8"))


def run(command: str) -> Text:
    """A cure that is one command."""
    return Text(f"run `{command}`", f"выполните `{command}`")


def is_ansi(path: str) -> bool:
    """xlwings' DLL starts Python with a command line in Windows' own code page."""
    try:
        path.encode("mbcs" if sys.platform == "win32" else "utf-8")
    except UnicodeError:
        return False
    return True


def _for_ansi(path: Path) -> str:
    if sys.platform == "win32" and not is_ansi(str(path)):
        short = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(str(path), short, len(short)):
            return short.value
    return str(path)
