"""REPLACEMENT_AGE and REPLACEMENT_COST: replacing a unit before it wears out."""

from collections.abc import Iterator

from xlreliab.cells.dates import Length
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, source, step, warning
from xlreliab.core.field.replacement import Costs, Policy, cheapest_age
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import POSITIVE
from xlreliab.functions.life.models import MODEL, GivenModel
from xlreliab.functions.repair.models import WEARING, model_steps
from xlreliab.functions.steps import formula

_SLIGHT_SAVING = 0.01
_POLICY = (
    MODEL,
    Arg(
        "cost_planned",
        POSITIVE,
        Text("The cost of one planned replacement.", "Стоимость одной плановой замены."),
    ),
    Arg(
        "cost_failure",
        POSITIVE,
        Text(
            "The whole cost of one failure: the replacement, the damage and the stoppage.",
            "Полная стоимость одного отказа: замена, ущерб и простой.",
        ),
    ),
)


@worksheet_function(
    "REPLACEMENT_AGE",
    Text(
        "The cheapest age for planned replacement. A record of age, cost_rate for a unit of time, "
        "cost_rate_at_failure with no planned replacement, and the share saved.",
        "Самый выгодный срок плановой замены. Запись: наработка age, затраты в единицу наработки "
        "cost_rate, они же при замене только по отказу cost_rate_at_failure и доля экономии.",
    ),
    _POLICY,
    example=(WEARING, 1, 5),
    returns="record",
)
def replacement_age(model: GivenModel, cost_planned: float, cost_failure: float) -> Answer:
    policy = Policy(model.model, Costs(cost_planned, cost_failure))
    age = cheapest_age(policy)
    saving = float(policy.saving(age))
    entries = {
        "age": age,
        "cost_rate": float(policy.cost_rate(age)),
        "cost_rate_at_failure": policy.cost_rate_at_failure,
        "saving": saving,
    }

    def working() -> Iterator[Step]:
        yield method(
            "the age with the least long-run cost for a unit of time",
            "срок замены с наименьшими средними затратами в единицу наработки",
        )
        yield from _policy_steps(model, policy, age)
        if saving < _SLIGHT_SAVING:
            shown = figure(100 * saving, ".2g")
            yield warning(
                f"planned replacement saves only {shown}%, which a small error in the law or the "
                "costs would undo; replacing at failure is about as cheap",
                f"плановая замена экономит лишь {shown} %, и это перекроет малая ошибка в законе "
                "или стоимостях; замена по отказу почти не дороже",
            )

    return Answer(record(entries), working)


@worksheet_function(
    "REPLACEMENT_COST",
    Text(
        "The long-run cost for a unit of time, if a unit is replaced at a given age or at failure, "
        "whichever comes first.",
        "Средние затраты в единицу наработки, если изделие заменяют при заданной наработке или "
        "раньше, по отказу.",
    ),
    (
        *_POLICY,
        Arg(
            "age", Length(above=0), Text("The age of planned replacement.", "Срок плановой замены.")
        ),
    ),
    example=(WEARING, 1, 5, 800),
)
def replacement_cost(
    model: GivenModel, cost_planned: float, cost_failure: float, age: float
) -> Answer:
    policy = Policy(model.model, Costs(cost_planned, cost_failure))

    def working() -> Iterator[Step]:
        yield method(
            "the mean cost of a replacement over the mean time between replacements",
            "средняя стоимость замены, делённая на среднюю наработку между заменами",
        )
        yield from _policy_steps(model, policy, age)
        if cost_planned > cost_failure:
            yield warning(
                "a planned replacement costs more than a failure; are the two swapped?",
                "плановая замена дороже отказа; не переставлены ли стоимости?",
            )

    return Answer(float(policy.cost_rate(age)), working)


def _policy_steps(model: GivenModel, policy: Policy, age: float) -> Iterator[Step]:
    yield source("age replacement (Barlow and Proschan)", "замена по наработке (Барлоу, Прошан)")
    yield from model_steps(model, age)
    yield step("planned cost Cp", "стоимость плановой замены Cп", policy.costs.planned)
    yield step("cost of a failure Cf", "стоимость отказа Cо", policy.costs.failure)
    yield step("age t", "срок замены t", age)
    yield step("reliability P(t)", "ВБР P(t)", float(policy.model.p(age)))
    yield step(
        "mean time in service ∫P dt",
        "средняя наработка до замены ∫P dt",
        float(policy.service(age)),
    )
    yield step("mean life", "средняя наработка до отказа", policy.mean_life)
    yield formula(
        "cost rate = (Cp·P(t) + Cf·(1 − P(t)))/∫P dt; at failure only, Cf/mean life",
        "затраты = (Cп·P(t) + Cо·(1 − P(t)))/∫P dt; при замене по отказу Cо/средняя наработка",
    )
