"""Small languages as a flex and Bison pair, as ANTLR and as Lark, with seeded edits of their tokens."""

from typing import NamedTuple

from grammar_core.base.budget import Limits
from grammar_core.base.file_resolver import FileResolver
from grammar_core.comparison.compare import compare
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings
from support.c_builds import built_pair
from support.tools import run


def version(files, name, **settings):
    """The document `name` in a folder that has these files."""

    def look(question):
        return tuple(sorted(files)) if question == "/p/" else files.get(str(question).removeprefix("/p/"))

    settings = Settings(limits=Limits(diff_steps=300_000), **settings)
    return Document(files[name], name, settings, None, FileResolver(f"/p/{name}", look))


def compared_pairs(old, new, name="g.y", **settings):
    return compare(version(old, name, **settings), version(new, name, **settings))


class Language(NamedTuple):
    words: dict
    """The keywords and operators, by their tokens."""
    patterns: dict
    skipped: tuple
    rules: dict

    def with_rule(self, name, *bodies):
        return self._replace(rules={**self.rules, name: [*self.rules[name], *bodies]})

    def with_word(self, token, text):
        return self._replace(words={**self.words, token: text})


ALPHABET = "abk1-; "
_RULES = (
    {"s": ["KEY name END", "e END"], "e": ["t", "e MINUS t"], "t": ["NUM", "name", "MINUS t"], "name": ["ID"]},
    {"s": ["KEY ID", "name NUM", "name MINUS MINUS name"], "name": ["ID"]},
    {"s": ["t", "s END t"], "t": ["name", "name name", "KEY NUM", "NUM MINUS NUM"], "name": ["ID", "KEY KEY"]},
)


def random_language(random):
    words = {"KEY": "k", "MINUS": "-", "END": ";"}
    return Language(words, {"ID": "[abk]+", "NUM": "[1]+"}, ("[ ]+",), random.choice(_RULES))


def edited(language, random):
    word, patterns = random.choice(("b", "ab", "kk", "a")), language.patterns
    match random.randrange(10):
        case 0:
            return language.with_word("NEW", word).with_rule("s", "NEW END END")
        case 1:
            return language.with_word("NEW", word).with_rule("name", "NEW")
        case 2:
            return language.with_word("KEY", word)
        case 3:
            return language.with_word("TWO", random.choice(("--", "-1", ";-"))).with_rule("s", "TWO END")
        case 4:
            return language._replace(patterns={**patterns, "NUM": random.choice(("[-]?[1]+", "[1]", "[1][1]*"))})
        case 5:
            pattern = random.choice(("[abk][abk1]*", "[ak]+", "[abk][abk]?", "[abk]+([-][abk]+)*", "[abk1]*[ab]"))
            return language._replace(patterns={**patterns, "ID": pattern})
        case 6:
            return language._replace(skipped=random.choice((("[ ]+", "[-][-][abk1]*"), ("[ ]",), ("[ ;]+",))))
        case 7:
            return language._replace(skipped=())
        case 8:
            return language.with_rule("s", random.choice(("END", "KEY KEY END", "MINUS END")))
    former = random.choice([*patterns, *language.words])
    words, patterns = ({(f"{name}X" if name == former else name): its[name] for name in its} for its in language[:2])
    rules = {name: [body.replace(former, f"{former}X") for body in its] for name, its in language.rules.items()}
    return Language(words, patterns, language.skipped, rules)


_MAIN = r"""
void yyerror(const char *message) {}
void *yy_scan_string(const char *);
int main(void) {
  char line[200];
  while (fgets(line, sizeof line, stdin)) {
    line[strlen(line) - 1] = 0;
    yy_scan_string(line);
    putchar(yyparse() ? '0' : '1');
  }
}
"""


def as_bison(language):
    scanner = ["%option noyywrap", "%{", '#include "g.tab.h"', "%}", "%%"]
    scanner += [f'"{text}" return {token};' for token, text in language.words.items()]
    scanner += [f"{pattern} return {token};" for token, pattern in language.patterns.items()]
    scanner += [*(f"{pattern} ;" for pattern in language.skipped), ". return yytext[0];"]
    grammar = ["%{", "#include <stdio.h>", "#include <string.h>", "int yylex(void);", "void yyerror(const char *);"]
    grammar += ["%}", f"%token {' '.join([*language.words, *language.patterns])}", "%%"]
    grammar += [f"{name}: {' | '.join(bodies)} ;" for name, bodies in language.rules.items()]
    return {"g.y": "\n".join([*grammar, "%%", _MAIN]), "g.l": "\n".join([*scanner, ""])}


def as_antlr(language):
    lines = ["grammar G;", "top: s EOF;", *(f"{name}: {' | '.join(its)};" for name, its in language.rules.items())]
    lines += [f"{token}: '{text}';" for token, text in language.words.items()]
    lines += [f"{token}: {pattern};" for token, pattern in language.patterns.items()]
    lines += [f"SKIP{number}: {pattern} -> skip;" for number, pattern in enumerate(language.skipped)]
    return {"G.g4": "\n".join([*lines, ""])}


def as_lark(language):
    lines = ["start: s", *(f"{name}: {' | '.join(bodies)}" for name, bodies in language.rules.items())]
    lines += [f'{token}: "{text}"' for token, text in language.words.items()]
    lines += [f"{token}: /{pattern}/" for token, pattern in language.patterns.items()]
    return {"g.lark": "\n".join([*lines, *(f"%ignore /{pattern}/" for pattern in language.skipped), ""])}


def accepted_by_compiled(files, texts, folder):
    program = built_pair(files["g.y"], files["g.l"], folder)
    verdicts = run(program, input="".join(f"{text}\n" for text in texts)).stdout
    return {text for text, verdict in zip(texts, verdicts, strict=True) if verdict == "1"}
