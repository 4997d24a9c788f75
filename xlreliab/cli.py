"""The command line. Each command imports only what it needs, so that `eval` starts quickly."""

import argparse
import io
import os
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from xlreliab import InputError, __version__
from xlreliab.core.text import LANGUAGES, Text
from xlreliab.hosts.faults import Finding, HostError


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe a code page that has no χ², and perhaps no Russian.
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="replace")
    options = _parser().parse_args(argv)
    try:
        return int(options.run(options) or 0)
    except InputError as error:
        cause = error.cause.say(_language(options))
    except HostError as error:
        cause = error.say(_language(options))
    except BrokenPipeError:
        return 1
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    print(f"xlreliab: {_as_typed(cause)}", file=sys.stderr)
    return 1


def _as_typed(message: str) -> str:
    """Advice names the commands as this user must: an environment's are seldom on PATH."""
    program = Path(sys.argv[0]).absolute()
    if program.stem != "xlreliab" or not program.is_relative_to(Path.cwd() / ".venv"):
        return message
    folder = f"{program.parent.relative_to(Path.cwd())}{os.sep}"
    return re.sub(r"`(?=xlreliab |pip )", lambda _: f"`{folder}", message)


def _language(options: argparse.Namespace) -> str:
    return getattr(options, "language", None) or "en"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="xlreliab", description="Reliability statistics for Excel and LibreOffice Calc."
    )
    parser.add_argument("--version", action="version", version=f"xlreliab {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        name: str, run: object, help: str, language: str = "", force: bool = False
    ) -> argparse.ArgumentParser:
        # Without abbreviations, a later flag cannot change what a script means.
        added = commands.add_parser(name, help=help, description=help, allow_abbrev=False)
        added.set_defaults(run=run)
        if language:
            added.add_argument("--language", choices=LANGUAGES, help=f"language of {language}")
        if force:
            added.add_argument("--force", action="store_true", help="replace existing files")
        return added

    evaluate = command("eval", _eval, "print the result of a formula", "errors and warnings")
    evaluate.add_argument("formula", help="such as '=LOWER_P(20,2,0.9)'")
    evaluate.add_argument("--data", type=Path, metavar="FILE", help="CSV or .xlsx for its ranges")
    said = "messages; default: the system's"
    check = command("check", _check, "list a workbook's errors and warnings", "the list")
    check.add_argument("workbook", type=Path, metavar="BOOK.xlsx")
    command("install", _install, "install for Excel and Calc", f"Excel's ribbon and of {said}")
    command("uninstall", _uninstall, "remove the add-in and the extension", said)
    command("doctor", _doctor, "check the installation, and name the cure of each fault", said)
    build = command(
        "build", _build, "write the .xlam, the .oxt and the templates", "the .xlam", True
    )
    build.add_argument("folder", type=Path, metavar="DIR")
    bundle = command(
        "bundle", _bundle, "write an installer for Windows that needs no network", "messages", True
    )
    bundle.add_argument("output", nargs="?", type=Path, metavar="FILE", help="a .zip file")
    bundle.add_argument("--python", action="append", metavar="3.N", help="only for this version")
    bundle.add_argument("--source", type=Path, default=Path(), help="project's folder, or a wheel")
    new = command("new", _new, "start a workbook from a template", "the workbook", True)
    new.add_argument("template", nargs="?", metavar="TEMPLATE", help="leave out to list them")
    new.add_argument("output", nargs="?", type=Path, metavar="FILE", help="default: TEMPLATE.xlsx")
    recalc = command("recalc", _recalc, "recalculate a workbook in headless Calc", "messages", True)
    recalc.add_argument("source", type=Path, metavar="IN.xlsx")
    recalc.add_argument("output", type=Path, metavar="OUT.xlsx")
    return parser


def _eval(options: argparse.Namespace) -> int:
    from xlreliab import CellError
    from xlreliab.cells.working import WARNING
    from xlreliab.formulas import render, review_formula

    result, warnings = review_formula(options.formula, options.data)
    print(render(result), flush=True)
    for text in warnings:
        label, said = WARNING.say(options.language), text.say(options.language)
        print(f"xlreliab: {label}: {said}", file=sys.stderr)
    rows = enumerate(result if isinstance(result, list) else (), 1)
    causes = [(n, c.cause) for n, row in rows for c in row if isinstance(c, CellError) and c.cause]
    for number, cause in causes[:20]:
        place = f"строка {number}" if options.language == "ru" else f"row {number}"
        print(f"xlreliab: {place}: {cause.say(options.language)}", file=sys.stderr)
    return 1 if causes else 0


def _check(options: argparse.Namespace) -> int:
    from xlreliab.hosts.check import check_workbook

    report = check_workbook(options.workbook)
    print("\n".join(report.lines(options.language or "en")))
    return 1 if report.findings else 0


def _install(options: argparse.Namespace) -> int:
    from xlreliab.hosts import installation

    language = options.language or installation.system_language()
    return _report(installation.install(language), language)


def _uninstall(options: argparse.Namespace) -> int:
    from xlreliab.hosts import installation

    return _report(installation.uninstall(), options.language or installation.system_language())


def _doctor(options: argparse.Namespace) -> int:
    from xlreliab.hosts import installation

    return _report(installation.diagnose(), options.language or installation.system_language())


def _build(options: argparse.Namespace) -> None:
    from xlreliab.hosts import resources
    from xlreliab.hosts.calc.oxt import build_oxt
    from xlreliab.hosts.excel.xlam import build_xlam

    files = {
        options.folder / "xlreliab.xlam": build_xlam(options.language or "en"),
        options.folder / "xlreliab.oxt": build_oxt(),
    }
    for language in LANGUAGES:
        for name in resources.template_names():
            path = resources.template_path(name, language)
            files[options.folder / language / path.name] = path.read_bytes()
    _write(files, options.force)
    said = Text(
        f"Wrote xlreliab.xlam, xlreliab.oxt and {len(files) - 2} templates to {options.folder}",
        f"В {options.folder} записаны xlreliab.xlam, xlreliab.oxt и шаблоны: {len(files) - 2}",
    )
    print(said.say(_language(options)))


def _bundle(options: argparse.Namespace) -> None:
    from xlreliab.hosts.bundle.build import PYTHONS, build_bundle

    output = options.output or Path(f"xlreliab-{__version__}-windows.zip")
    if output.exists() and not options.force:
        raise _exists(output)
    _write({output: build_bundle(options.source, options.python or PYTHONS)}, options.force)
    print(_wrote(output).say(_language(options)))


def _new(options: argparse.Namespace) -> None:
    from xlreliab.hosts import resources

    language = options.language or "en"
    if options.template is None:
        for name in resources.template_names():
            print(f"{name:22}{resources.template_title(name).say(language)}")
        return
    template = resources.template_path(options.template.lower().removesuffix(".xlsx"), language)
    output = options.output or Path(template.name)
    _require_xlsx(output)
    _write({output: template.read_bytes()}, options.force)
    print(_wrote(output).say(_language(options)))


def _recalc(options: argparse.Namespace) -> None:
    from xlreliab.hosts.calc.headless import recalculated

    source, output = options.source, options.output
    _require_xlsx(output)
    if output.exists():
        if output.samefile(source):
            raise HostError(
                Text("IN and OUT are the same file", "IN и OUT — один и тот же файл"),
                Text("give OUT another name", "дайте OUT другое имя"),
            )
        if not options.force:
            raise _exists(output)
    _write({output: recalculated(source)}, options.force)
    print(_wrote(output).say(_language(options)))


def _wrote(path: Path) -> Text:
    return Text(f"Wrote {path}", f"Записан файл {path}")


def _require_xlsx(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise HostError(
            Text(f"{path} would hold an .xlsx workbook", f"в {path} будет книга .xlsx"),
            Text("give it that ending", "дайте файлу это расширение"),
        )


def _write(files: dict[Path, bytes], force: bool) -> None:
    """All the files or none: a file that differs may hold the user's work."""
    from xlreliab.hosts.packages import replace_file

    for path, data in files.items():
        if not force and path.exists() and path.read_bytes() != data:
            raise _exists(path)
    for path, data in files.items():
        replace_file(path, data)


def _exists(path: Path) -> HostError:
    return HostError(
        Text(f"{path} exists", f"{path} уже существует"),
        Text(
            "choose another name, or add --force to replace it",
            "выберите другое имя или добавьте --force, чтобы заменить файл",
        ),
    )


def _report(findings: Iterable[Finding], language: str) -> int:
    faults = 0
    for finding in findings:
        print(_as_typed(finding.say(language)), flush=True)
        faults += finding.cure is not None
    return 1 if faults else 0
