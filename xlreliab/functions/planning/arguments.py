"""Arguments that the planning functions share."""

from xlreliab.cells.kinds import Choice, Number
from xlreliab.cells.registry import Arg
from xlreliab.core.errors import InputError
from xlreliab.core.planning.laws import MAX_CV, MIN_CV
from xlreliab.core.planning.sizes import MAX_SIZE
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import CONFIDENCE_LEVEL, POSITIVE


class _RelativeError(Number):
    def out_of_range(self, number: float) -> InputError:
        if not 1 <= number < 100:
            return super().out_of_range(number)
        shown, share = figure(number), figure(number / 100)
        return InputError(
            f"must be less than 1; for {shown} per cent write {share} or {shown}%",
            f"должно быть меньше 1; для {shown} процентов введите {share} или {shown}%",
        )


VARIATION = Number(at_least=MIN_CV, at_most=MAX_CV)
LAWS = Choice(
    {
        "exponential": ("экспоненциальный", "экспоненциальное", "показательный", "exp"),
        "weibull": ("Вейбулла", "Вейбулл"),
        "normal": ("нормальный", "нормальное"),
        "lognormal": (
            "логнормальный",
            "логнормальное",
            "логарифмически нормальный",
            "логарифмически нормальное",
        ),
    }
)

ERROR = Arg(
    "error",
    _RelativeError(above=0, below=1),
    Text(
        "Relative error δ: how far the confidence bound may lie from the estimate, as 0.1 or 10%.",
        "Относительная ошибка δ: допустимое отклонение доверительной границы от оценки, "
        "например 0,1 или 10%.",
    ),
)
CONFIDENCE = Arg(
    "confidence",
    CONFIDENCE_LEVEL,
    Text(
        "One-sided confidence level β, from 0.5 to under 1: 0.9, 90% or 90.",
        "Односторонняя доверительная вероятность β от 0,5 до 1: 0,9, 90% или 90.",
    ),
)
UNITS = Arg(
    "units",
    Number(at_least=1, at_most=MAX_SIZE, whole=True),
    Text("Number of units observed, N.", "Число объектов наблюдений N."),
)
FAILURES = Arg(
    "failures",
    Number(at_least=0, at_most=MAX_SIZE, whole=True),
    Text("Failures allowed, r; 0 by default.", "Допустимое число отказов r; по умолчанию 0."),
    default=0,
)
LAW = Arg(
    "law",
    LAWS,
    Text(
        "Law of the lives: exponential (default), weibull, normal or lognormal.",
        "Закон распределения: экспоненциальный (по умолчанию), Вейбулла, нормальный или "
        "логнормальный.",
    ),
    default="exponential",
)
CV = Arg(
    "cv",
    VARIATION,
    Text(
        "Expected coefficient of variation V; not needed for the exponential law.",
        "Предполагаемый коэффициент вариации V; для экспоненциального закона не нужен.",
    ),
    default=None,
)
DURATION_RATIO = Arg(
    "duration_ratio",
    POSITIVE,
    Text(
        "κ for plan NUT: the length of the observation over the mean life. "
        "Omit it to wait until all units fail (NUN).",
        "κ для плана NUT: отношение продолжительности наблюдений к среднему ресурсу. "
        "Не указывают, если наблюдают до отказа всех объектов (NUN).",
    ),
    default=None,
)
RULE = Arg(
    "rule",
    Choice(
        {
            "exact": ("точно", "точный", "точное", "точная", "расчёт", "формула"),
            "table": ("таблица", "по таблице", "табличный", "табличное", "printed"),
        }
    ),
    Text(
        "exact (default): just enough to meet the requirement. "
        "table: as printed in GOST 17510, which may fall short.",
        "точно (по умолчанию): ровно столько, сколько нужно для выполнения требования. "
        "таблица: по таблице ГОСТ 17510, чего может не хватить.",
    ),
    default="exact",
)
