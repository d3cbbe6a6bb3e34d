"""Bison's own table for a text, run as Bison's parser does, or with both sides of its open conflicts."""

from support.bison import xml_of


class BisonForks:
    def __init__(self, text):
        root = xml_of(text, "-Flr.default-reduction=accepting")
        rules = {
            rule.get("number"): (rule.findtext("lhs"), tuple(each.text for each in rule.iterfind("rhs/symbol")))
            for rule in root.iterfind("grammar/rules/rule")
        }
        self.end = rules["0"][1][-1]
        self.moves, self.taken, self.errors = {}, {}, set()
        self.dropped = set()
        """The state, token and rule of each reduction that loses an open conflict."""
        for state in root.iterfind("automaton/state"):
            number = int(state.get("number"))
            self.moves |= {(number, each.get("symbol")): int(each.get("state")) for each in state.iter("transition")}
            self.errors |= {(number, each.get("symbol")) for each in state.iter("error")}
            for each in (each for each in state.iter("reduction") if each.get("rule") != "accept"):
                if each.get("enabled") == "true":
                    self.taken[number, each.get("symbol")] = rules[each.get("rule")]
                else:
                    self.dropped.add((number, each.get("symbol"), rules[each.get("rule")]))

    def accepts(self, tokens, forks=()):
        """`forks` are some of `dropped`. None if there are too many stacks to follow."""
        stacks = {(0,)}
        for token in (*tokens, self.end):
            pending, seen, stacks = list(stacks), set(stacks), set()
            for stack in pending:
                cell = (stack[-1], token)
                if cell in self.errors:
                    continue
                if cell in self.moves:
                    stacks.add((*stack, self.moves[cell]))
                rules = [self.taken[cell]] if cell in self.taken else []
                for head, body in rules + [fork[2] for fork in forks if fork[:2] == cell]:
                    below = stack[: len(stack) - len(body)]
                    if (reduced := (*below, self.moves[below[-1], head])) not in seen:
                        seen.add(reduced)
                        pending.append(reduced)
                if len(pending) > 300:
                    return None
            if not stacks:
                return False
        return True
