"""Inputs of any size, shaped like real ones."""

from random import Random


def sql_like(scale: float = 1) -> str:
    """A Yacc grammar without conflicts. At scale 1 it has about as many rules, tokens and states as PostgreSQL's.

    What makes that one hard is here too: hundreds of keywords that are also names, and expressions everywhere.
    """
    random = Random(1)
    words = [f"K{number}" for number in range(400)]
    reserved = [f"R{number}" for number in range(80)]
    operators = [f"OP{number}" for number in range(30)]
    count = round(200 * scale)
    leaders = [f"S{number}" for number in range(count)]
    lines = ["%union { void *node; }", "%expect 0", f"%token NAME NUMBER {' '.join(words + reserved + leaders)}"]
    lines += [f"%left {operator}" for operator in operators]
    lines += [f"%type <node> {' '.join(f'stmt{each} opt{each} list{each}' for each in range(count))} expr", "%%"]

    def rule(name: str, bodies: list[str], code: bool = True) -> None:
        action = "\n\t\t{\n\t\t\tNode *n = make_node();\n\n\t\t\tn->location = here(); /* why */\n\t\t\t$$ = n;\n\t\t}"
        lines.append(f"{name}:\t" + "\n\t| ".join(body + action * code for body in bodies) + "\n\t;\n")

    rule("script", ["stmt", "script ';' stmt"], code=False)
    rule("stmt", [f"stmt{number}" for number in range(count)], code=False)
    for number, leader in enumerate(leaders):
        marks = random.sample(reserved, 12)

        def clause(mark: str, number: int = number) -> str:
            parts = random.choices(["name", "name", "'(' expr ')'", "NUMBER", f"'[' list{number} ']'"], k=2)
            tail = f" {random.choice(words)} {parts[1]}"
            return f"{mark} {parts[0]}{tail if random.random() < 0.15 else ''}"

        rule(
            f"stmt{number}", [f"{leader} {clause(mark)} opt{number}" for mark in marks[:5]] + [f"{leader} list{number}"]
        )
        rule(f"opt{number}", ["%empty", *map(clause, marks[5:9])])
        rule(f"list{number}", ["expr", f"list{number} ',' expr"])
    primaries = [
        "name",
        "NUMBER",
        "'(' expr ')'",
        "name '(' expr ')'",
        *(f"'@' {word} '(' expr ')'" for word in words[:40]),
    ]
    rule("expr", primaries + [f"expr {operator} expr" for operator in operators])
    rule("name", ["NAME", "keyword"], code=False)
    rule("keyword", words, code=False)
    return "\n".join(lines)


def scanner(keywords: int = 900) -> str:
    """A flex file with about 5,000 states for 900 keywords."""
    random = Random(1)
    words = {"".join(random.choices("etaoinshrdlucmfw_", k=random.randint(4, 10))) for _ in range(keywords)}
    rules = [f'"{word}" {{ return K{number}; }}' for number, word in enumerate(sorted(words))]
    rules += ["[a-z_][a-z_0-9]* { return NAME; }", r"[0-9]+(\.[0-9]*)? { return NUMBER; }", r"[ \t\n]+ ;", ". ;"]
    return "%option noyywrap\n%%\n" + "\n".join(rules) + "\n"


def chain(depth: int) -> str:
    return "%token X\n%%\n" + "".join(f"r{each}: r{each + 1} X ;\n" for each in range(depth)) + f"r{depth}: X ;\n"
