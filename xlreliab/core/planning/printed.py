"""The answers of GOST 17510-79 as printed: which table serves which question."""

from dataclasses import dataclass

from xlreliab.core.errors import InputError
from xlreliab.core.planning.duration import nearest_r10
from xlreliab.core.planning.laws import Law
from xlreliab.core.planning.lookup import Entry, line, look_back, look_up
from xlreliab.core.text import Text, figure

# §3.2.3 leaves V' and N' free. Example 2 takes V' = 0.3 and the N' of Table 5's widest error.
_AUXILIARY_CVS = (0.3, 0.2)
_AUXILIARY_ERROR = 0.2


@dataclass(frozen=True)
class Printed:
    """The standard's answer, the cell that it comes from, and the figures met on the way."""

    value: float
    entry: Entry
    figures: tuple[tuple[Text, float], ...] = ()


def units_for_mean(
    error: float, confidence: float, law: Law, duration_ratio: float | None = None
) -> Printed:
    """Tables 2–4 for plan NUN; Tables 7 and 8 for NUT."""
    at = {"error": error, "confidence": confidence, "cv": law.cv}
    if duration_ratio is None:
        return _cell(law.complete_table, **at)
    return _cell(_nut_table(law), duration_ratio=duration_ratio, **at)


def units_for_gamma_life(error: float, confidence: float, gamma: float, law: Law) -> Printed:
    """Table 5, or by §3.2.3 the units for the mean at an error scaled as for the normal law."""
    if law.gamma_table is not None:
        return _cell(law.gamma_table, error=error, confidence=confidence, gamma=gamma, cv=law.cv)
    auxiliary, of_mean = _auxiliary(confidence, gamma)
    scaled = of_mean * error / _AUXILIARY_ERROR
    try:
        entry = units_for_mean(scaled, confidence, law).entry
    except InputError as refusal:
        if refusal.argument != "error":
            raise
        en, ru = refusal.args
        raise InputError(
            f"GOST 17510-79, §3.2.3, turns {figure(error)} into an error of the mean, and {en}",
            f"по ГОСТ 17510-79, п. 3.2.3, δ = {figure(error)} пересчитывают в ошибку "
            f"среднего, а {ru}",
            "error",
        ) from refusal
    figures = (
        (Text("auxiliary V'", "вспомогательный V'"), auxiliary.at["cv"]),
        (Text("auxiliary N'", "вспомогательное N'"), auxiliary.value),
        (Text("δ' of the life, Table 5", "δ' ресурса по табл. 5"), _AUXILIARY_ERROR),
        (Text("δ' of the mean, Table 3", "δ' среднего по табл. 3"), of_mean),
        (Text("δ of the mean by §3.2.3", "δ среднего по п. 3.2.3"), scaled),
    )
    return Printed(entry.value, entry, figures)


def units_for_p(p: float, confidence: float, failures: float) -> Printed:
    """Table 6."""
    return _cell(6, p=p, confidence=confidence, failures=failures)


def failures_for_p(p: float, confidence: float, units: float) -> Printed:
    """Table 6, read backwards (§3.3.2)."""
    entry = look_back(6, "failures", units, p=p, confidence=confidence)
    return Printed(int(entry.at["failures"]), entry, (_units_of(entry),))


def failures_for_mean(error: float, confidence: float) -> Printed:
    """Table 9."""
    return _cell(9, error=error, confidence=confidence)


def failures_for_availability(
    error: float, confidence: float, cv: float, cv_repair: float
) -> Printed:
    """Table 10."""
    return _cell(10, error=error, confidence=confidence, cv=cv, cv_repair=cv_repair)


def flow_duration(error: float, confidence: float, units: float, mean_life: float) -> Printed:
    """§3.7."""
    entry = look_up(11, error=error, confidence=confidence)
    return _rounded(entry, entry.value, mean_life / units)


def duration(error: float, confidence: float, units: float, mean_life: float, law: Law) -> Printed:
    """§3.4.2."""
    at = {"error": error, "confidence": confidence, "cv": law.cv}
    entry = look_back(_nut_table(law), "duration_ratio", units, **at)
    return _rounded(entry, entry.at["duration_ratio"], mean_life, _units_of(entry))


def _cell(table: int, **at: float) -> Printed:
    entry = look_up(table, **at)
    return Printed(entry.value, entry)


def _units_of(entry: Entry) -> tuple[Text, float]:
    return Text("N in that cell", "N в этой ячейке"), entry.value


def _rounded(entry: Entry, kappa: float, scale: float, *figures: tuple[Text, float]) -> Printed:
    steps = (
        (Text("printed κ", "κ по таблице"), kappa),
        (Text("T before rounding to R10", "T до округления по ряду R10"), kappa * scale),
    )
    return Printed(nearest_r10(kappa * scale), entry, figures + steps)


def _nut_table(law: Law) -> int:
    if law.censored_table is None:
        raise InputError(
            f"GOST 17510-79 has no table for plan NUT with the {law.name.en} law",
            f"в ГОСТ 17510-79 нет таблицы для плана NUT и закона «{law.name.ru}»",
            "rule",
        )
    return law.censored_table


def _auxiliary(confidence: float, gamma: float) -> tuple[Entry, float]:
    """Table 5's cell with N', and the error of the mean that Table 3 gives for as many units."""
    for cv in _AUXILIARY_CVS:
        entry = look_up(5, error=_AUXILIARY_ERROR, confidence=confidence, gamma=gamma, cv=cv)
        means = line(3, "error", confidence=entry.at["confidence"], cv=cv)
        errors = [mean.at["error"] for mean in means if mean.value >= entry.value]
        if errors:
            return entry, max(errors)
    raise InputError(
        "Tables 3 and 5 of GOST 17510-79 share no N' for this γ, so §3.2.3 cannot be followed",
        "при таком γ в табл. 3 и 5 ГОСТ 17510-79 нет общего N', и п. 3.2.3 неприменим",
        "rule",
    )
