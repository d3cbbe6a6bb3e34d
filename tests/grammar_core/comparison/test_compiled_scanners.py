"""Random pairs of flex scanners are compiled and run on all short texts.

No verdict may be contradicted, but for a `different` whose note says that it rests on code which was not followed.
"""

import re
from collections import Counter
from copy import deepcopy
from itertools import product
from random import Random

from grammar_core.comparison.scanners import compare_scanners
from support import flex
from support.screens import document
from support.tools import run, tool

TEXTS = ["".join(letters) for length in range(5) for letters in product("abc\n", repeat=length)]
CONDITIONS = ("INITIAL", "X", "Y")
NUMBERS = {"A": 1, "B": 2, "C": 3, "ALSO_A": 1}
DRIVER = r"""
#include "s.c"
#include <sys/wait.h>
int main(void) {
    char line[64], text[64] = {0};
    while (fgets(line, sizeof line, stdin)) {
        int token, status, size = 0;
        for (char *next = line + 1; *next != '\n'; next++) text[size++] = *next == 'N' ? '\n' : *next;
        text[size] = text[size + 1] = 0;
        if (!fork()) {
            close(0);
            yy_scan_buffer(text, size + 2);
            BEGIN(line[0] - '0');
            for (int count = 0; count < 12 && (token = yylex()); count++)
                if (YY_CURRENT_BUFFER->yy_buffer_status == YY_BUFFER_NEW && !*yytext) printf("<%d>", token);
                else printf("<%d,%d,%d>", token, (int) (yytext - text), (int) yyleng);
            exit(0);
        }
        wait(&status);
        printf(status ? "!;" : ";");
        fflush(stdout);
    }
}
"""
RETURNS = ["return A;", "return B;", "return C;", "", "", "return yytext[0];", "return 'a';", "return ALSO_A;", "RET;"]
FOLLOWED = ["BEGIN(X);", "BEGIN(INITIAL);", "BEGIN Y;", "yy_push_state(X);", "yy_pop_state();", "yymore();", "GO(X);"]
HARMLESS = [
    "yylval = atoi(yytext);",
    "lines++;",
    'fprintf(stderr, "%s", yytext);',
    "/* return C; */",
    "lines += yyleng;",
]
UNFOLLOWED = [
    "count++;",
    "count = yyleng;",
    "helper();",
    "yytext[0] = 'b';",
    "break;",
    "ECHO; break;",
    "yyterminate();",
    "return 0;",
    "return count + 1;",
    "if (yyleng > 1) return A;",
    "if (yyleng > 1) return A; else return C;",
    "if (count % 2) return B;",
    "if (count) BEGIN(X);",
    "if (YY_START == X) return C;",
    "if (yyleng > 1) yyless(1);",
    "if (yyleng == 1) REJECT;",
    "if (count++ < 1) unput('b');",
    "if (yytext[0] == 'a') yymore();",
    "{ static int seen; if (seen++) return C; }",
    "do { if (count) break; return B; } while (0);",
    "{ int token = yyleng; return token; }",
]
PARTS = {
    "option": [""] * 4 + ["%option nodefault", "%option yylineno", "%option warn", "%option case-insensitive"],
    "conditions": ["%x X Y"] * 3 + ["%s X\n%x Y"],
    "include": ["", "#include <stdlib.h>", "/* a comment */"],
    "ret": ["#define RET return A", "#define RET return B", "#define RET do { count++; return C; } while (0)"],
    "go": ["#define GO(to) BEGIN(to)", "#define GO(to) yy_push_state(to)", "#define GO(to) count = to"],
    "hook": [""] * 12
    + [f"#define YY_USER_ACTION {each}" for each in ("lines++;", "count++;", "if (yyleng > 2) return C;")]
    + ["#define YY_USER_INIT BEGIN(X)", "#define yyterminate() return count++ ? 0 : C"],
    "count": ["static int count, lines;", "static int count = 1, lines;", "static int count; static int lines = 1;"],
    "entry": [""] * 12 + ["  BEGIN(X);", "  count++;", "  lines = 0;", "  if (count == 1) { count++; return B; }"],
    "end": [""] * 8
    + [f"{where}<<EOF>> {{ if (!ended++) return C; yyterminate(); }}" for where in ("", "<X>", "<INITIAL>")]
    + ["<<EOF>> yyterminate();"],
    "helper": ["", "lines++;", "count++;", "BEGIN(X);", "if (count) yy_push_state(Y);", "if (yyleng > 1) exit(1);"],
    "unused": ["", "static int twice(int x) { return 2 * x; }"],
}


def random_action(random):
    statements = [random.choice(RETURNS)]
    for choices, chance in ((FOLLOWED, 0.3), (HARMLESS, 0.3), (UNFOLLOWED, 0.25)):
        if random.random() < chance:
            statements.insert(random.choice([0, 0, 0, len(statements)]), random.choice(choices))
    return statements


def random_rule(random):
    """No pattern matches the empty string, so no scanner loops."""
    pattern = random.choice(["a", "b", "c", "[ab]", "\\n", "."])
    pattern += random.choice(["", "", "+", f"({flex.random_pattern(random, 1)})"])
    pattern = random.choice([""] * 9 + ["^"]) + pattern + random.choice([""] * 12 + ["$", "/b"])
    where = random.choice([""] * 5 + ["<X>", "<X>", "<*>", "<Y>"])
    return {"where": where, "pattern": pattern, "action": random_action(random), "shares": random.random() < 0.08}


def random_scanner(random):
    parts = {name: random.choice(choices) for name, choices in PARTS.items()}
    return parts | {"rules": [random_rule(random) for _ in range(random.randint(2, 4))]}


def edited(scanner, random):
    scanner = deepcopy(scanner)
    rules, rule = scanner["rules"], random.choice(scanner["rules"])
    match random.choice(
        ["part", "part", "statement", "statement", "drop", "field", "field", "move", "respell", "plus"]
    ):
        case "part":
            name = random.choice([*PARTS])
            scanner[name] = random.choice([each for each in PARTS[name] if each != scanner[name]])
        case "statement":
            statement = random.choice(random.choice([FOLLOWED, HARMLESS, UNFOLLOWED]))
            rule["action"].insert(random.randint(0, len(rule["action"])), statement)
        case "drop" if rule["action"]:
            rule["action"].pop(random.randrange(len(rule["action"])))
        case "field":
            name = random.choice([*rule])
            rule[name] = random_rule(random)[name]
        case "move":
            rules.insert(
                random.randrange(len(rules)), random.choice([rules.pop(rules.index(rule)), random_rule(random)])
            )
        case "respell":
            rule["pattern"] = rule["pattern"].replace("[ab]", "(b|a)").replace("c", "[c]").replace("+", "{1,}")
        case "plus" if "/" not in rule["pattern"] and "$" not in rule["pattern"]:
            rule["pattern"] = rule["pattern"][:-1] if rule["pattern"][-1] == "+" else rule["pattern"] + "+"
    return scanner


def text_of(scanner):
    rules = [
        f"{rule['where']}{rule['pattern']} " + ("|" if rule["shares"] else f"{{ {' '.join(rule['action'])} }}")
        for rule in scanner["rules"]
    ]
    return """%option noyywrap stack
{option}
{conditions}
%{{
{include}
enum {{ A = 1, B, C, ALSO_A = A }};
{count}
static int yylval, ended;
static void helper(void);
{ret}
{go}
{hook}
%}}
%%
{entry}
{all_rules}
dd return C;
{end}
%%
static void helper(void) {{ {helper} }}
{unused}
""".format(**scanner, all_rules="\n".join(rules))


class Compiled:
    def __init__(self, text, folder):
        folder.mkdir()
        done = flex.flex(text, folder)
        assert done.returncode == 0, done.stderr + text
        (folder / "main.c").write_text(DRIVER, "utf-8")
        run(tool("gcc"), "-w", "-o", "s", "main.c", cwd=folder)
        self.program, self._all = folder / "s", None

    def outputs(self, texts, start=""):
        """Each token as `<number,start,length>`, what the default rule copies as it is, and a failure as `!`."""
        lines = "".join(f"{CONDITIONS.index(start or 'INITIAL')}{text.replace(chr(10), 'N')}\n" for text in texts)
        return run(self.program, input=lines).stdout.split(";")[:-1]

    @property
    def on_all_texts(self):
        self._all = self._all or self.outputs(TEXTS)
        return self._all


def output_pattern(lexemes):
    """What a compiled scanner must print, if it makes these tokens. An action at the end of the input may add more."""
    if lexemes is None:
        return ".*!"
    pattern = ""
    for token, text, start in (each[:3] for each in lexemes):
        if token == "(not followed)":
            break
        names = token.split(" or ")
        numbers = [NUMBERS.get(name) or (name[0] == "'" and ord(name[1:-1].replace("\\n", "\n"))) for name in names]
        number = "|".join(map(str, numbers)) if all(numbers) else r"\d+"
        pattern += re.escape(text) if token == "(default rule)" else f"<(?:{number}),{start},{len(text)}>"
    else:
        return pattern + r"(?:<3[^>]*>)*"
    return pattern + ".*"


def verdicts_that_hold(seed, folder, edits=5):
    random = Random(seed)
    scanner = random_scanner(random)
    old_text, verdicts = text_of(scanner), []
    old = Compiled(old_text, folder / f"{seed}")
    for number in range(edits):
        new_text = text_of(edited(scanner, random))
        comparison = compare_scanners(document(old_text, "s.l"), document(new_text, "s.l"))
        if new_text == old_text:
            assert comparison.verdict == "same", old_text
            continue
        verdicts.append(comparison.verdict)
        if comparison.verdict == "unknown" or any("could treat the two alike" in each for each in comparison.notes):
            continue
        new, both = Compiled(new_text, folder / f"{seed}-{number}"), f"{old_text}\n{new_text}\n{comparison}"
        if comparison.verdict == "same":
            runs = zip(TEXTS, old.on_all_texts, new.on_all_texts, strict=True)
            assert not (unlike := [each for each in runs if each[1] != each[2]]), f"{both}\n{unlike[0]}"
        for difference in comparison.differences:
            outputs = [each.outputs([difference.text], difference.start)[0] for each in (old, new)]
            assert outputs[0] != outputs[1], f"{both}\n{outputs}"
            for output, response in zip(outputs, (difference.old, difference.new), strict=True):
                assert re.fullmatch(output_pattern(response.lexemes), output, re.S), f"{both}\n{outputs}"
    return verdicts


def test_no_compiled_scanner_contradicts_a_verdict(tmp_path):
    counts = Counter(verdict for seed in range(14) for verdict in verdicts_that_hold(seed, tmp_path))
    assert min(counts[verdict] for verdict in ("same", "different", "unknown")) >= 8, counts
