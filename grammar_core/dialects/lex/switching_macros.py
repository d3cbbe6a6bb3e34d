"""Macros that only change the start condition, such as `#define PUSH(state) yy_push_state(state, yyscanner)`."""

import re
from collections import Counter

_DEFINITION = re.compile(r"\n[ \t]*#[ \t]*define[ \t]+(\w+)(?:\([ \t]*(\w*)[ \t]*\))?[ \t]+([^\r\n]*)")
_ONLY_A_SWITCH = re.compile(r"(?:BEGIN|yy_push_state|yy_pop_state)\b[\w \t,()]*;?[ \t]*")


class SwitchingMacros:
    def __init__(self, text: str) -> None:
        found = _DEFINITION.findall(f"\n{text}") if "define" in text else []
        counts = Counter(name for name, _, _ in found)  # which of two definitions holds is up to the preprocessor
        self._macros: dict[str, tuple[str, str]] = {
            name: (parameter, body)
            for name, parameter, body in found
            if counts[name] == 1 and _ONLY_A_SWITCH.fullmatch(body)
        }
        self._use = re.compile(rf"\b({'|'.join(self._macros)})\b(?:\s*\(\s*(\w*)\s*\))?")

    def __bool__(self) -> bool:
        return bool(self._macros)

    def expanded(self, code: str) -> str:
        return self._use.sub(self._body, code) if self else code

    def _body(self, use: re.Match[str]) -> str:
        parameter, body = self._macros[use[1]]
        if not parameter:
            return body
        return re.sub(rf"\b{parameter}\b", use[2], body) if use[2] else use[0]
