"""Security settings that stop the add-in inside Excel alone, so that no trial call can meet them.

They are only read: changing them is for the computer's administrator.
"""

import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import PureWindowsPath

from xlreliab.core.text import Text
from xlreliab.hosts.faults import Finding

CHILD_PROCESSES = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
WIN32_CALLS = "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B"

_RULE_NAMES = {
    CHILD_PROCESSES: "Block all Office applications from creating child processes",
    WIN32_CALLS: "Block Win32 API calls from Office macros",
}
_BLOCKING = ("1", "6")  # block and warn; 0 is off, and 2 only audits
_ASR = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_BY_GROUP_POLICY, _LOCAL = rf"HKLM\SOFTWARE\Policies\{_ASR}", rf"HKLM\SOFTWARE\{_ASR}"
_BY_INTUNE = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
_OFFICE = r"Microsoft\Office\16.0"  # every Excel since 2016

Reader = Callable[[str], Mapping[str, str]]


def registry_values(key: str) -> dict[str, str]:
    """A key's values by their names in capitals; none if it is absent or may not be read."""
    if sys.platform == "win32":
        import winreg

        hive, _, path = key.partition("\\")
        root = winreg.HKEY_LOCAL_MACHINE if hive == "HKLM" else winreg.HKEY_CURRENT_USER
        try:
            with winreg.OpenKey(root, path, 0, winreg.KEY_READ | winreg.KEY_WOW64_64KEY) as opened:
                found = [winreg.EnumValue(opened, i) for i in range(winreg.QueryInfoKey(opened)[1])]
        except OSError:
            return {}
        return {name.upper(): str(value).strip() for name, value, _ in found}
    return {}


def obstacles(python: str, add_in: str, read: Reader = registry_values) -> Iterator[Finding]:
    states, excluded = _defender_rules(read), _defender_exclusions(read)
    for rule, path in ((CHILD_PROCESSES, python), (WIN32_CALLS, add_in)):
        if states.get(rule) in _BLOCKING and not any(_covers(e, path) for e in excluded):
            yield _blocked_by(rule, path)
    yield from _office_obstacles(read)


def _defender_rules(read: Reader) -> dict[str, str]:
    """Group policy overrides Intune, and both override the computer's own setting."""
    listed = (pair.partition("=") for pair in read(_BY_INTUNE).get("ASRRULES", "").split("|"))
    by_intune = {rule.strip().upper(): state.strip() for rule, _, state in listed}
    states = {**read(rf"{_LOCAL}\Rules"), **by_intune, **read(rf"{_BY_GROUP_POLICY}\Rules")}
    return {rule.strip("{}"): state for rule, state in states.items()}


def _defender_exclusions(read: Reader) -> list[str]:
    by_intune = read(_BY_INTUNE).get("ASRONLYEXCLUSIONS", "").split("|")
    others = (read(rf"{key}\ASROnlyExclusions") for key in (_LOCAL, _BY_GROUP_POLICY))
    return [*filter(None, by_intune), *(path for paths in others for path in paths)]


def _covers(exclusion: str, path: str) -> bool:
    file = PureWindowsPath(path)
    return any(part.match(exclusion) for part in (file, *file.parents))


def _blocked_by(rule: str, path: str) -> Finding:
    name = f'"{_RULE_NAMES[rule]}" ({rule})'
    return Finding(
        Text(
            f"Excel: Microsoft Defender's rule {name} is on, so formulas will show #VALUE!",
            f"Excel: включено правило Microsoft Defender {name}, и формулы дадут #ЗНАЧ!",
        ),
        Text(
            f"ask your administrator to exclude {path} from that rule, or use LibreOffice Calc. "
            "An exclusion may be hidden from you: if the self-test passes, there is one",
            f"попросите администратора исключить {path} из этого правила или работайте в "
            "LibreOffice Calc. Исключение может быть скрыто: если самопроверка проходит, оно есть",
        ),
    )


def _office_obstacles(read: Reader) -> Iterator[Finding]:
    def setting(key: str, name: str) -> str | None:
        places = (r"HKLM\SOFTWARE\Policies", r"HKCU\Software\Policies", r"HKCU\Software")
        found = (read(rf"{place}\{_OFFICE}\{key}").get(name.upper()) for place in places)
        return next((value for value in found if value is not None), None)

    if setting("Common", "VbaOff") == "1":
        yield Finding(
            Text(
                "Excel: a policy turns VBA off (VbaOff)", "Excel: политика отключает VBA (VbaOff)"
            ),
            Text(
                "ask your administrator to allow VBA, or use LibreOffice Calc",
                "попросите администратора разрешить VBA или работайте в LibreOffice Calc",
            ),
        )
    if setting(r"Excel\Security", "DisableAllAddins") == "1":
        yield Finding(
            Text("Excel: all add-ins are disabled", "Excel: все надстройки отключены"),
            _in_trust_center(Text("Add-ins", "Надстройки")),
        )
    trusts_no_folder = setting(r"Excel\Security\Trusted Locations", "AllLocationsDisabled") == "1"
    if trusts_no_folder and setting(r"Excel\Security", "VBAWarnings") in ("3", "4"):
        yield Finding(
            Text(
                "Excel: trusted locations are disabled, and unsigned macros may not run",
                "Excel: надёжные расположения отключены, а неподписанные макросы запрещены",
            ),
            _in_trust_center(Text("Trusted Locations", "Надёжные расположения")),
        )


def _in_trust_center(page: Text) -> Text:
    return Text(
        f"allow them in File > Options > Trust Center > {page.en}; if that is greyed out, ask "
        "your administrator",
        f"разрешите их: Файл > Параметры > Центр управления безопасностью > {page.ru}; если "
        "флажок недоступен, обратитесь к администратору",
    )
