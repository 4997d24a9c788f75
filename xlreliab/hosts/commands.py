"""The commands of Excel's ribbon and of Calc's menu."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.hosts import resources

TITLE = Text("Reliability", "Надёжность")
TEMPLATES = Text("Templates", "Шаблоны")
_SCHEMES = Text("Schemes of RD 50-476-84", "Схемы РД 50-476-84")
_OTHER_LANGUAGE = Text("In Russian", "На английском")
FAILED = Text("The command could not finish: ", "Не удалось выполнить команду: ")
UNDO = Text("Remove the new sheet", "Убрать новый лист")
ARRAY_CURE = Text(
    "Select enough cells from this one on, press F2, and then Ctrl+Shift+Enter.",
    "Выделите, начиная с этой ячейки, достаточно места, нажмите F2, а затем Ctrl+Shift+Enter.",
)

ROOM_TO_GROW = 500  # blank rows under a selected log that a chart goes on following


class Command(NamedTuple):
    name: str
    label: Text
    tip: Text


COMMANDS = (
    Command(
        "sequential",
        Text("Sequential chart", "График последовательного контроля"),
        Text(
            "Select a plan and, holding Ctrl, the log of failures. The chart goes on a new sheet.",
            "Выделите план и, удерживая Ctrl, журнал отказов. График появится на новом листе.",
        ),
    ),
    Command(
        "characteristic",
        Text("Operating characteristic", "Оперативная характеристика"),
        Text(
            "Select a plan to chart its chance of acceptance and its expected length.",
            "Выделите план, чтобы построить вероятность приёмки и средний объём испытаний.",
        ),
    ),
    Command(
        "paper",
        Text("Probability plot", "Вероятностная бумага"),
        Text(
            "Select the times, with their status and counts if there are any.",
            "Выделите наработки, а также состояния и количества, если они есть.",
        ),
    ),
    Command(
        "accelerated",
        Text("Accelerated test", "Ускоренные испытания"),
        Text(
            "Select the times, the status and the stresses to plot each level, and life against "
            "stress.",
            "Выделите наработки, состояния и нагрузки, чтобы построить графики уровней и "
            "зависимость наработки от нагрузки.",
        ),
    ),
    Command(
        "explain",
        Text("Explain cell", "Пояснить ячейку"),
        Text(
            "Show the working behind the selected result, or the cause of its error.",
            "Показать расчёт выделенного результата или причину его ошибки.",
        ),
    ),
    Command(
        "check",
        Text("Check workbook", "Проверить книгу"),
        Text(
            "List the errors and warnings of every xlreliab formula. No cell of yours is changed.",
            "Показать ошибки и предупреждения всех формул xlreliab. Ваши ячейки не меняются.",
        ),
    ),
    Command(
        "repair",
        Text("Repair links", "Исправить связи"),
        Text(
            "Mend formulas that show #NAME? after the workbook came from another computer.",
            "Исправить формулы с ошибкой #ИМЯ? в книге с другого компьютера.",
        ),
    ),
    Command(
        "help",
        Text("Help", "Справка"),
        Text("Open the list of functions.", "Открыть перечень функций."),
    ),
)


class Entry(NamedTuple):
    """A line of a menu: a command's name, or a submenu."""

    label: Text
    target: "str | list[Entry]"


def template_menu() -> list[Entry]:
    return [*_templates("template"), Entry(_OTHER_LANGUAGE, _templates("translated"))]


def _templates(command: str) -> list[Entry]:
    schemes: list[Entry] = []
    entries = [Entry(_SCHEMES, schemes)]
    for name in resources.template_names():
        entry = Entry(resources.template_title(name), f"{command}:{name}")
        (schemes if name.startswith("scheme-") else entries).append(entry)
    return entries
