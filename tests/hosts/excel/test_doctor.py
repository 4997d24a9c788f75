"""What `doctor` makes of the registry and of its trial call. tests/wine has the real ones."""

import pytest

from xlreliab.hosts.excel import policies, trial
from xlreliab.hosts.excel.policies import CHILD_PROCESSES, WIN32_CALLS
from xlreliab.hosts.excel.runtime import Runtime
from xlreliab.hosts.excel.trial import Outcome

PYTHON = r"C:\Users\Иван Петров\env\Scripts\pythonw.exe"
ADD_IN = r"C:\Users\Иван Петров\XLSTART\xlreliab.xlam"
ASR = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
LOCAL, POLICY = rf"HKLM\SOFTWARE\{ASR}", rf"HKLM\SOFTWARE\Policies\{ASR}"
INTUNE = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
SECURITY = r"HKCU\Software\Microsoft\Office\16.0\Excel\Security"
BLOCKED = {rf"{POLICY}\Rules": {CHILD_PROCESSES: "1"}}


def obstacles(registry):
    found = policies.obstacles(PYTHON, ADD_IN, lambda key: registry.get(key, {}))
    return [finding.say("en") for finding in found]


@pytest.mark.parametrize(
    "registry",
    [
        BLOCKED,
        {rf"{LOCAL}\Rules": {CHILD_PROCESSES: "6"}},
        {INTUNE: {"ASRRULES": f"{WIN32_CALLS}=2|{CHILD_PROCESSES.lower()}=1"}},
        {**BLOCKED, rf"{LOCAL}\Rules": {CHILD_PROCESSES: "0"}},
        {**BLOCKED, rf"{POLICY}\ASROnlyExclusions": {r"C:\USERS\ИВАН": "0"}},
    ],
)
def test_rule_against_child_processes_is_named_with_the_file_to_exclude(registry):
    [said] = obstacles(registry)
    assert CHILD_PROCESSES in said
    assert f"administrator to exclude {PYTHON}" in said


@pytest.mark.parametrize(
    "registry",
    [
        {},
        {rf"{POLICY}\Rules": {CHILD_PROCESSES: "2"}, rf"{LOCAL}\Rules": {CHILD_PROCESSES: "1"}},
        {**BLOCKED, rf"{LOCAL}\ASROnlyExclusions": {PYTHON.upper(): "0"}},
        {**BLOCKED, INTUNE: {"ASRONLYEXCLUSIONS": r"D:\tools|c:\users\*\env"}},
        {SECURITY: {"VBAWARNINGS": "4"}},
    ],
)
def test_setting_that_lets_the_add_in_run_is_no_fault(registry):
    assert obstacles(registry) == []


@pytest.mark.parametrize(
    ("registry", "words"),
    [
        ({rf"{POLICY}\Rules": {WIN32_CALLS: "1"}}, f"exclude {ADD_IN}"),
        ({r"HKLM\SOFTWARE\Policies\Microsoft\Office\16.0\Common": {"VBAOFF": "1"}}, "allow VBA"),
        ({SECURITY: {"DISABLEALLADDINS": "1"}}, "Trust Center > Add-ins"),
        (
            {
                SECURITY: {"VBAWARNINGS": "4"},
                rf"{SECURITY}\Trusted Locations": {"ALLLOCATIONSDISABLED": "1"},
            },
            "Trust Center > Trusted Locations",
        ),
    ],
)
def test_other_policy_is_named_with_its_cure(registry, words):
    [said] = obstacles(registry)
    assert words in said


@pytest.mark.parametrize(
    ("outcome", "cure"),
    [
        (Outcome("load", "blocked by group policy", 1260), "allow x.dll"),
        (Outcome("load", "not a valid application", 193), "--no-deps xlwings"),
        (Outcome("create", "Access is denied"), f"allow {__file__}"),
        (Outcome("connect", "hr = -2147024891"), "restart Windows"),
        (Outcome("exit", "No module named 'win32api'"), "pywin32 xlwings"),
        (Outcome("call", "DLL load failed"), "numpy scipy"),
        (Outcome("done", 0.5), "numpy scipy"),
        (Outcome("done", "\x012015"), "numpy scipy"),
    ],
)
def test_failed_trial_gives_its_cause_and_its_own_cure(outcome, cure):
    finding = trial.judged(outcome, "x.dll", __file__)
    assert str(outcome.detail) in finding.text.en
    assert cure in finding.cure.en
    assert finding.cure.ru != finding.cure.en


def test_trial_that_hangs_is_ended(monkeypatch):
    monkeypatch.setattr(trial, "SECONDS_ALLOWED", 1)
    monkeypatch.setattr(trial, "_PYTHON", (trial._PYTHON[0], "-c", "import time; time.sleep(99)"))
    assert "did not answer" in trial.try_call(Runtime(*["x"] * 4)).say("en")
