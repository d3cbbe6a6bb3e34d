"""What the options of a file come to. They act in order, and some turn others on or off."""

from grammar_core.dialects.lex.options import WITH_VALUE, without_no
from grammar_core.model.chars import BYTES
from grammar_core.syntax.nodes import Kind, Node, Placed

_ASCII = 128
_SAME_AS = {"caseless": "case-insensitive", "always-interactive": "interactive", "%array": "array"}
_OPPOSITE_OF = {
    "caseful": "case-insensitive",
    "case-sensitive": "case-insensitive",
    "batch": "interactive",
    "never-interactive": "interactive",
    "7bit": "8bit",
    "pointer": "array",
    "%pointer": "array",
}


class Switches:
    def __init__(self) -> None:
        self._values: dict[str, bool] = {}
        self.places: dict[str, Placed] = {}
        """For each switch, the word that set it most recently."""
        self.arguments: dict[str, str] = {}
        """For an option such as `prefix="calc"`, its last value, with the quotes."""

    def read(self, base: int, declaration: Node) -> None:
        words = declaration.children[:1] if declaration.name in ("%array", "%pointer") else declaration.all(Kind.WORD)
        for word in words:
            name = without_no(word.name)
            is_on = word.name.lower().removesuffix(name).count("no") % 2 == 0
            for switch, value in _settings(name, is_on).items():
                self._values[switch], self.places[switch] = value, Placed(base, word)
        for word, argument in zip(declaration.children, declaration.children[2:], strict=False):
            if argument.kind is Kind.LITERAL and (name := without_no(word.name)) in WITH_VALUE:
                self.arguments[name] = argument.name

    def is_on(self, name: str, usually: bool = False) -> bool:
        return self._values.get(name, usually)

    @property
    def large_tables(self) -> str:
        """`full` or `fast`, if one is on."""
        return next(filter(self.is_on, ("full", "fast")), "")

    @property
    def alphabet(self) -> int:
        return BYTES if self.is_on("8bit", usually=not self.large_tables or self.is_on("ecs")) else _ASCII


def _settings(name: str, is_on: bool) -> dict[str, bool]:
    if name in ("full", "fast"):  # flex ignores a `no` before these
        return {name: True, "ecs": False, "meta-ecs": False}
    if name == "bison-locations" and is_on:
        return {"bison-bridge": True}
    if name in _OPPOSITE_OF:
        return {_OPPOSITE_OF[name]: not is_on}
    return {_SAME_AS.get(name, name): is_on}
