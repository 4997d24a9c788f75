"""The script that xlwings' DLL runs: it mends the environment, and starts the server in that.

The DLL reads the environment in the OEM code page and passes it on as ANSI, which garbles a
profile such as C:\\Users\\Иван. Python then finds neither the user's packages nor a temporary
folder for pywin32, so only the standard library can be imported here.
"""

import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

_SERVE = "import sys; from xlreliab.hosts.excel.server import serve; serve(sys.argv[1])"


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


def main(quoted_profile: str, clsid: str) -> int:
    environment = mended(os.environ, unquote(quoted_profile), Path(sys.prefix))
    return subprocess.call([sys.executable, "-E", "-P", "-c", _SERVE, clsid], env=environment)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
