"""Fills in the ribbon's XML."""

from xml.sax.saxutils import escape, quoteattr

from xlreliab.core.text import Text
from xlreliab.hosts import commands, resources

_GROUPS = {
    "title": commands.TITLE,
    "templates": commands.TEMPLATES,
    "charts": Text("Charts", "Графики"),
    "formulas": Text("Formulas", "Формулы"),
}


def ribbon_xml(language: str) -> str:
    fields = {name: escape(text.say(language)) for name, text in _GROUPS.items()}
    for command in commands.COMMANDS:
        tip = quoteattr(command.tip.say(language))
        fields[command.name] = (
            f"{_action(command.name, command.label.say(language))} supertip={tip}"
        )
    fields["template_menu"] = _menu_items(commands.template_menu(), language, "menu")
    return (resources.shipped("vba") / "ribbon.xml").read_text(encoding="utf-8").format(**fields)


def _menu_items(entries: list[commands.Entry], language: str, parent: str) -> str:
    items = []
    for number, (label, target) in enumerate(entries):
        if isinstance(target, str):
            items.append(f"<button {_action(target, label.say(language))}/>")
        else:
            name = f"{parent}_{number}"
            inner = _menu_items(target, language, name)
            items.append(f'<menu id="{name}" label={quoteattr(label.say(language))}>{inner}</menu>')
    return "".join(items)


def _action(command: str, label: str) -> str:
    name = "xlreliab_" + command.replace(":", "_").replace("-", "_")
    return (
        f'id="{name}" tag="{command}" label={quoteattr(label)} onAction="RibbonCommands.OnRibbon"'
    )
