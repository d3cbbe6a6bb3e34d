"""Seeded files of each dialect, every rewrite that is on offer for them, and what `diff` says of each."""

from contextlib import suppress
from random import Random

from grammar_core.comparison.results import CannotCompare
from grammar_core.fixes.engine.application import apply_offer
from grammar_core.fixes.engine.catalogue import fixes_of
from grammar_core.fixes.engine.offers import listed_targets, offers_for
from grammar_core.fixes.engine.proposal import Target
from support.comparisons import compared
from support.grammars import as_bnf, as_yacc, productive_rules
from support.screens import document

REWRITES = (
    "extract-rule",
    "inline-rule",
    "layer-precedence",
    "left-factor",
    "make-left-recursive",
    "make-ll1",
    "move-action",
    "remove-left-recursion",
    "remove-unused",
    "declare-precedence",
    "use-ielr",
    "set-expect",
)
"""The other fixes correct a file to what its author meant, and so are meant to change it."""
NOTATIONS = ("textbook", "ebnf", "yacc", "yacc with precedence", "antlr", "lark", "lark lalr")


def _rules(random):
    """With the shapes that the fixes look for: operators, lists, common prefixes, repeated rows and unused rules."""
    rules = productive_rules(random, nonterminals=3, terminals="abc", longest=3, empty=0.1)
    name, (a, b, c) = random.choice(list(rules)), random.sample("abcd", 3)
    match random.randrange(7):
        case 0:
            rules[name] += [(name, a, name), (name, b, name)]
        case 1:
            rules[name] += [(name, "O", name), (name, c, name)]
            rules["O"] = [(a,), (b,)]
        case 2:
            rules[name] += [("O",), (name, c, name)]
            rules["O"] = [(a, name), (b,)]
        case 3:
            rules[name].append((c, "L", *random.choice([(), (b, c)])))
            rules["L"] = [(a,), (a, b, "L")]
        case 4:
            rules[name] += [(a, b, name), (c, b, name), (a, b)]
        case 5:
            rules["U"] = [(a, "d"), (name, b)]
        case 6:
            rules[name].append(random.choice(rules[name]))
    random.shuffle(rules[name])
    return rules


def _with_brackets(rules, random, quote, layout):
    def term(symbol):
        symbol = symbol.lower() if symbol in rules else f"{quote}{symbol}{quote}"
        return random.choice([*[symbol] * 16, f"{symbol}?", f"{symbol}+", f"({symbol} | {quote}a{quote})"])

    bodies = {name: " | ".join(" ".join(map(term, body)) for body in rules[name]) for name in rules}
    return "".join(layout.format(name.lower(), bodies[name]) for name in rules)


def random_file(notation, random):
    """Its text and its name."""
    rules = _rules(random)
    match notation:
        case "textbook":
            return f"# gramlens: method={random.choice(['ll1', 'lalr'])}\n" + as_bnf(rules), "g.grammar"
        case "ebnf":
            rules = {name: [body or ("d",) for body in bodies] for name, bodies in rules.items()}
            return "# gramlens: method=ll1\n" + _with_brackets(rules, random, '"', "{} ::= {}\n"), "g.grammar"
        case "yacc":
            return as_yacc(rules), "g.y"
        case "yacc with precedence":
            return as_yacc(rules, random), "g.y"
        case "antlr":
            lexer = random.choice(["", "", "OTHER : ~[a-c] ;\n"])
            head = f"grammar G;\ntop : s {'OTHER?' if lexer else ''} EOF ;\n"
            return head + _with_brackets(rules, random, "'", "{} : {} ;\n") + lexer, "G.g4"
    method = "// gramlens: method=lalr\n" if notation == "lark lalr" else ""
    return f"{method}start: s\n" + _with_brackets(rules, random, '"', "{}: {}\n"), "g.lark"


def rewrites(text, name):
    """Each offer that works, with the text that it leaves."""
    before = document(text, name, limits={"rewrite-size": 60})
    targets = [*listed_targets(before, hints=True), *(Target(rule.name) for rule in before.grammar.rules)]
    for fix in REWRITES:
        for offer in offers_for(before, targets, fixes_of(before.dialect.name)[fix]):
            offer = offer.tried(before)
            if not (offer.is_refused or offer.is_futile):
                yield offer, apply_offer(before, offer).document.text


def claims(notation, seeds, steps=40_000):
    """Each offer without a caution, with both texts and their comparison. A file that does not build has none."""
    for seed in seeds:
        old, name = random_file(notation, Random(f"{notation} {seed}"))
        for offer, new in rewrites(old, name):
            if not offer.outcome.caution:
                with suppress(CannotCompare):
                    yield offer, old, new, compared(old, new, name, steps=steps)
