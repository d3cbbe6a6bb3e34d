"""Writes an action that starts with the actions of inlined rules. Each inlined value becomes a local variable."""

import re
from dataclasses import replace

from grammar_core.base.lines import LINE_END
from grammar_core.base.wording import code
from grammar_core.dialects.yacc.actions import spell_code
from grammar_core.dialects.yacc.host import Host
from grammar_core.editing.terms import BELOW, OWN, Action, InlinedValue, Refused, Terms, Value
from grammar_core.editing.writer import Context, numbered
from grammar_core.syntax.host_code import without_strings, words_of

_ONLY_STATEMENTS = re.compile(r"(?:\s*(?:delete\b|[\w$]+\s*(?:[(=.]|->))[^;{}#]*;)*\s*")
"""Code that declares nothing, and so needs no braces of its own."""


class InlinedCode:
    def __init__(self, host: Host, before: Terms, context: Context) -> None:
        self.host, self.before, self.context = host, before, context
        self.variables: dict[tuple[str, int], str] = {}
        self.statements: list[str] = []
        self._taken: set[str] = set()

    def spelled(self, action: Action, final: bool) -> str:
        needed = self._needed(action)
        if needed and final and (whole := self._as_own_action(action, needed[-1][0])):
            return self.spelled(whole, final)
        parts = [action, *(local.action for local, _ in needed if local.action)] if needed else []
        self._taken.update(words_of(" ".join(piece for part in parts for piece in part.code if isinstance(piece, str))))
        for local, sigils in needed:
            (self._run if local.is_ported else self._leave)(local, sigils)
        own = spell_code(action, self.before, self.context, final, self.variables)
        return _starting_with(self.statements, own, action.gap or "")

    def _needed(self, action: Action) -> list[tuple[InlinedValue, set[str]]]:
        """The inlined values that matter, each with the sigils by which later code refers to it."""
        used, needed = action.own_values, []
        for local in reversed(action.inlined):
            sigils = {value.sigil for value in used if value.target == local.key}
            if local.action and not ("$" in sigils or local.action.has_effects):
                local = local._replace(action=None)
            if local.action:
                used += local.action.own_values
                sigils |= {value.sigil for value in local.action.own_values if value.target == OWN}
            if sigils or local.action:
                needed.append((local, sigils))
        return needed[::-1]

    def _as_own_action(self, action: Action, local: InlinedValue) -> Action | None:
        """An action that only passes the last inlined value on can give way to the code that makes that value."""
        inner = local.action
        if not inner or inner.pinned or inner.uses_own_location or any(value.tag for value in action.own_values):
            return None
        passes_on = action.is_copy and action.own_values[-1].target == local.key and local.type == self.context.type
        is_blank = action.code == ("{", "}") and all(value.target != OWN for value in inner.own_values)
        if not ((passes_on and inner.sets_value) or is_blank):
            return None
        return replace(inner, inlined=action.inlined[: [other.key for other in action.inlined].index(local.key)])

    def _run(self, local: InlinedValue, sigils: set[str]) -> None:
        if "@" in sigils:
            self.variables["@", local.key] = self._location(local)
        if local.action is None:
            return
        if local.action.pinned:
            raise Refused(f"an action of {code(local.rule)} cannot be moved: {local.action.pinned}")
        own = {("@", OWN): self.variables.get(("@", local.key), "")}
        declaration = ""
        if "$" in sigils:
            declaration, own["$", OWN] = self._value(local)
            moves = self.host.moves_values
            self.variables["$", local.key] = f"YY_MOVE ({own['$', OWN]})" if moves else own["$", OWN]
        text = spell_code(local.action, self.before, self.context, True, self.variables | own)
        body = text[1:-1].strip()
        has_comment = "//" in body or "/*" in body
        if has_comment or not (_ONLY_STATEMENTS.fullmatch(without_strings(body))):
            self.statements += [f"{declaration};", text] if declaration else [text]
            return
        lines = [line.strip() for line in LINE_END.split(body)] if "\\" not in body else [body]
        variable = own.get(("$", OWN), "")
        if (
            variable
            and declaration.endswith(variable)
            and local.action.sets_value
            and re.match(rf"{variable}\s*=", body)
        ):
            lines[0] = declaration + lines[0][len(variable) :]
        elif declaration:
            lines.insert(0, f"{declaration};")
        self.statements += filter(None, lines)

    def _leave(self, local: InlinedValue, sigils: set[str]) -> None:
        """Keeps the action as a comment. The compiler then stops wherever its value is used."""
        own = {("$", OWN): self._name(local, "value"), ("@", OWN): self._name(local, "location")}
        self.variables |= {(sigil, local.key): name for (sigil, _), name in own.items()}
        text = spell_code(local.action, self.before, self.context, True, self.variables | own) if local.action else ""
        needs = " and ".join(own[sigil, OWN] for sigil in sorted(sigils))
        task = f"TODO: port the action of {local.rule} by hand" + (f", and declare {needs}" if needs else "")
        self.statements.append(f"/* {task}. {text.replace('*/', '* /').replace('/*', '/ *')} */")

    def _value(self, local: InlinedValue) -> tuple[str, str]:
        """The declaration of a variable for the value, and the expression that stands for the value."""
        assert local.action
        if self.host.language == "other":
            raise Refused(f"gramlens can move the action of {code(local.rule)} only in C and C++")
        if any(value.target == OWN and value.tag not in (None, local.type) for value in local.action.own_values):
            raise Refused(f"an action gives {code(local.rule)} a value of a type that it is not declared with")
        name, kind = self._name(local, "value"), self.host.type_of(local.type)
        if kind is None:
            return f"{self.host.value_type} {name}", f"{name}.{local.type}"
        declaration = f"{kind}{'' if kind.endswith(' *') else ' '}{name}"
        return declaration + "{}" * (self.host.has_variants and not local.action.sets_value), name

    def _location(self, local: InlinedValue) -> str:
        keys = [BELOW, *(term.key for term in self.before)]
        if local.last not in keys or (local.first is not None and local.first not in keys):
            raise Refused(f"an action uses the location of {code(local.rule)}, whose first symbol would be gone")
        first, last = (self._reference(Value(key, "@")) for key in (local.first or local.last, local.last))
        if local.first == local.last:
            return last
        name, count = self._name(local, "location"), keys.index(local.last) - keys.index(local.first or local.last) + 1
        if self.host.joins_locations_by_macro():
            # The macro counts its symbols from 1, and takes the one before them if there are none.
            symbols = f"(&{first} - 1), {count}" if local.first else f"(&{last}), 0"
            self.statements += [f"YYLTYPE {name};", f"YYLLOC_DEFAULT ({name}, {symbols});"]
        else:
            begin = f"{first}.begin" if local.first else f"{last}.end"
            self.statements += [f"location_type {name} = {last};", f"{name}.begin = {begin};"]
        return name

    def _reference(self, value: Value) -> str:
        return spell_code(Action((value,)), self.before, self.context, True)

    def _name(self, local: InlinedValue, role: str) -> str:
        stem = re.sub(r"\W", "_", local.rule, flags=re.ASCII)
        is_camel = "_" not in stem and not stem.islower()
        names = numbered(stem[0].lower() + stem[1:] + role.capitalize() if is_camel else f"{stem}_{role}")
        name = next(name for name in names if name not in self.host.words and name not in self._taken)
        self._taken.add(name)
        return name


def _starting_with(statements: list[str], braces: str, gap: str) -> str:
    """Puts statements at the start of a block. `gap` is the white space before its brace."""
    body = braces[1:]
    if not statements:
        return braces
    if margin := re.match(r"(?:[ \t]*(?>\r\n?|\n))*[ \t]*((?>\r\n?|\n)[ \t]*+)(?![#}])", body):
        return "{" + "".join(margin[1] + _indented(statement, margin[1]) for statement in statements) + body
    own_line = re.search(r"(?:\r\n?|\n)[ \t]*\Z", gap)
    joint = f"{own_line[0]}  " if own_line else " "
    statements = [_indented(statement, joint) for statement in statements] if own_line else statements
    return "{ " + joint.join([*statements, body.lstrip(" \t")])


def _indented(block: str, margin: str) -> str:
    """Moves the later lines of a block so that its closing brace is at `margin`, which begins with a line end."""
    first, *lines = LINE_END.split(block)
    if not lines or lines[-1].strip() != "}" or re.search(r'\\\s*[\r\n]|R"', block):  # a string may span lines
        return block
    old = lines[-1].removesuffix("}")
    line_end = margin.rstrip(" \t")
    return first + "".join(
        margin + line[len(old) :] if line and line.startswith(old) else line_end + line for line in lines
    )
