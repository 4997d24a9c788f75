"""The script that xlwings' DLL runs: it mends the environment, and starts the server in that.

The DLL reads the environment in the OEM code page and passes it on as ANSI, which garbles a
profile such as C:\\Users\\Иван. Python then finds neither the user's packages nor a temporary
folder for pywin32, so until then only the standard library can be imported.
"""

import os
import site
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

_SERVE = "import sys; from xlreliab.hosts.excel.starter import serve; serve(sys.argv[1])"
# xlwings imports each of these if it can, for converters that the add-in never uses.
_UNUSED = ("pandas", "polars", "matplotlib", "plotly", "PIL", "xlwings.pro")


def mended(given: Mapping[str, str], profile: str, prefix: Path) -> dict[str, str]:
    environment = dict(given)
    garbled = given.get("USERPROFILE")
    if garbled and not profile.isascii():
        environment = {name: value.replace(garbled, profile) for name, value in given.items()}
    # conda keeps numpy's DLLs here, and Excel has not activated the environment.
    libraries = prefix / "Library" / "bin"
    if libraries.is_dir():
        environment["PATH"] = f"{libraries}{os.pathsep}{environment.get('PATH', '')}"
    return environment


def serve(clsid: str) -> None:
    absent = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(absent))  # type: ignore[arg-type]
    try:
        from xlreliab.hosts.excel import server
    finally:
        for name in absent:
            del sys.modules[name]
    server.serve(clsid)


def main(quoted_profile: str, clsid: str) -> int:
    environment = mended(os.environ, unquote(quoted_profile), Path(sys.prefix))
    # Python has already looked for the user's own packages, and for conda's DLLs.
    is_too_late = site.ENABLE_USER_SITE or Path(sys.prefix, "conda-meta").is_dir()
    if is_too_late and environment != dict(os.environ):
        return subprocess.call([sys.executable, "-E", "-P", "-c", _SERVE, clsid], env=environment)
    os.environ.update({k: value for k, value in environment.items() if value != os.environ.get(k)})
    serve(clsid)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
