"""Opening a data file. Its content, not its name, tells what it is."""

from pathlib import Path

from xlreliab.core.errors import InputError
from xlreliab.formulas.csv_files import read_csv
from xlreliab.formulas.data import DataFile
from xlreliab.formulas.xlsx_files import read_xlsx

MAX_FILE_BYTES = 50 * 2**20


def read_file(path: Path) -> DataFile:
    try:
        content = file_content(path)
        return read_xlsx(content) if content.startswith(b"PK\x03\x04") else read_csv(content, path)
    except InputError as error:
        error.argument = str(path)
        raise


def file_content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", "такого файла нет") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {reason}", f"не читается: {reason}") from None
    if len(content) > MAX_FILE_BYTES:
        megabytes = MAX_FILE_BYTES >> 20
        raise InputError(f"is larger than {megabytes} MB", f"больше {megabytes} МБ")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "is an .xls file or has a password; save it as a plain .xlsx or as CSV",
            "это файл .xls или он защищён паролем; сохраните его как обычный .xlsx или CSV",
        )
    return content
