"""The sizes past which a system is refused, so that no formula hangs the spreadsheet."""

from xlreliab.core.errors import InputError

MAX_TYPES = 20_000
MAX_TEXT_LENGTH = 400_000
MAX_PARTS = 50_000  # names and blocks in one structure text
MAX_DEPTH = 100
MAX_COPIES = 1_000_000  # in one n*X
MAX_UNITS = 10**12  # with all copies multiplied out
MAX_LINKED_PLACES = 5_000  # places in a block that shared units or an unlike k-of-n tie together
MAX_DIAGRAM_STEPS = 250_000  # steps to build the decision diagrams of one structure
MAX_OPERATIONS = 4e9  # one operation is about a nanosecond of one core
SMALLEST_TEST = 1e-9  # tests, or total time in mission times
LARGEST_TEST = 1e15


def too_large(en: str, ru: str) -> InputError:
    """The refusal of a structure that passes a limit."""
    return InputError(en, ru, "structure")


class Budget:
    """Counts work instead of time, so that a formula gives one outcome on every computer."""

    def __init__(self) -> None:
        self.left = MAX_OPERATIONS

    def spend(self, operations: float) -> None:
        """Refuse the system once the budget is used up."""
        self.left -= operations
        if self.left < 0:
            raise too_large(
                "the system is too intricate for one formula; work out its subsystems separately",
                "система слишком сложна для одной формулы; рассчитайте подсистемы по отдельности",
            )
