"""Seeded grammars with conflicts and with actions that own memory, and the programs that Bison and GCC make of them."""

import re
from collections import namedtuple
from itertools import product

from support import bison
from support.grammars import productive_rules
from support.tools import run, tool

TOKENS = "abcd"
ACTION = "!"
"""Stands for a mid-rule action in a body."""
KINDS = {
    "empty and single": "S: a L d; L: | X | L X",
    "empty too early": "S: O X d | b c d | b d d; O: | c",
    "empty list too early": "S: a L b c | a b d; L: | L d",
    "wrapper too early": "S: W d d | b d c | c W; W: X | b",
    "mid-rule action": "S: a ! X d | a b b | a c a",
    "mid-rule action before an option": "S: d ! O a b | d ! c c; O: | c",
    "redundant alternative": "S: G d | b c d; G: b c | X",
    "list of lists": "S: | S I; I: L | d; L: X | L X",
    "list of what can be empty": "S: a L d; L: | L O; O: | X",
    "two of itself": "S: a L; L: X | L L",
    "adjacent optionals": "S: a O P Q d; O: | b X; P: | b X; Q: | b X",
    "parentheses twice": "S: I | a I d I b | a I b; I: P | d; P: c | a P b",
    "right recursion": "S: L b d; L: | I L; I: b c",
    "separator": "S: L a d; L: X | X a L",
    "dangling else": "S: X | d S | d S a S",
    "dangling option": "S: W | c; W: d ! S O; O: | a S",
    "optional ending": "S: I | S I; I: a X | a X d | d",
}
_FILLINGS = ["X: b", "X: b | c", "X: b c | a", "X: b | b c", "X: b c | c b c"]

_C = r"""
%code top {
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct text { int is_live; char words[2000]; } text;
static text pool[500], *result;
static int made, live, read_so_far;
static char line[99], effects[9000];
static text *make(const char *words) { text *new_text = &pool[made++]; strcpy(new_text->words, words);
  new_text->is_live = 1; live++; return new_text; }
static void drop(text *old) { if (old) { assert(old->is_live); old->is_live = 0; live--; } }
static text *add(text *whole, text *part) { strcat(strcat(whole->words, "("), part ? part->words : "-");
  strcat(whole->words, ")"); drop(part); return whole; }
static text *at(text *whole, int first, int last) {
  sprintf(strchr(whole->words, 0), "@%d-%d", first, last); return whole; }
static text *say(const char *words) { sprintf(strchr(effects, 0), "%s ", words); return make(words); }
static void see(const text *part) { strcat(effects, part ? part->words : "-"); }
static int yylex(void);
static void yyerror(const char *message) {}
}
%locations
DECLARATIONS
%%
top: S { result = $1; } ;
RULES
%%
static int yylex(void) {
  char letter[2] = {line[read_so_far++]};
  yylloc.first_column = 2 * read_so_far; yylloc.last_column = 2 * read_so_far + 1;
  if (*letter == '\n') return 0;
  *(text **) &yylval = make(letter);
  return *letter;
}
int main(void) {
  while (fgets(line, sizeof line, stdin)) {
    made = live = read_so_far = *effects = 0; result = 0; yylloc.first_column = yylloc.last_column = 1;
    int failed = yyparse();
    printf("%d|%s|%s|", !failed, result ? result->words : "-", effects);
    drop(result);
    printf("%d\n", live);
  }
}
"""
_CXX = r"""
%require "3.2"
%language "c++"
%locations
%code requires {
#include <iostream>
#include <memory>
#include <string>
struct words { std::string all; static int live; words(std::string all) : all(all) { live++; } ~words() { live--; } };
typedef std::unique_ptr<words> text;
}
%code {
#undef NULL
#define NULL nullptr
int words::live;
static std::string line, effects;
static text result;
static int read_so_far;
static text add(text whole, text part) { whole->all += "(" + (part ? part->all : "-") + ")"; return whole; }
static text at(text whole, int first, int last) {
  whole->all += "@" + std::to_string(first) + "-" + std::to_string(last); return whole; }
static text say(std::string name) { effects += name + " "; return text(new words(name)); }
static void drop(text) {}
static int yylex(yy::parser::semantic_type *value, yy::location *place) {
  place->begin.column = 2 * ++read_so_far; place->end.column = 2 * read_so_far + 1;
  if (read_so_far > (int) line.size()) return 0;
  value->emplace<text>(new words(line.substr(read_so_far - 1, 1)));
  return line[read_so_far - 1];
}
}
DECLARATIONS
%%
top: S { result = $1; } ;
RULES
%%
void yy::parser::error(const location_type &, const std::string &) {}
int main() {
  while (std::getline(std::cin, line)) {
    read_so_far = 0; effects = "";
    bool failed = yy::parser().parse();
    std::cout << !failed << "|" << (result ? result->all : "-") << "|" << effects << "|";
    result.reset();
    std::cout << words::live << "\n";
  }
}
"""
FLAVOURS = {
    "union": "%union { text *s; }\n%token <s> TOKENS\n%type <s> NAMES\n%destructor { drop($$); } <s>",
    "by name": "%union { text *s, *t; }\n%token <s> TOKENS\n%type <t> NAMES\n%destructor { drop($$); } TOKENS NAMES",
    "typed": "%define api.value.type union\n%token <text*> TOKENS\n%type <text*> NAMES\n%destructor { drop($$); } <*>",
    "untyped": "%define api.value.type {text *}\n%token TOKENS\n%destructor { drop($$); } TOKENS NAMES",
    "variant": "%define api.value.type variant\n%define api.value.automove\n%token <text> TOKENS\n%type <text> NAMES",
}

Result = namedtuple("Result", "accepted value effects leaks")


def rules_of_kind(kind, random):
    if kind not in KINDS:
        return productive_rules(random, nonterminals=3, terminals=TOKENS[:3], longest=3, empty=0.25)
    written = KINDS[kind].split("; ") + [random.choice(_FILLINGS)] * ("X" in KINDS[kind])
    pairs = (rule.split(":") for rule in written)
    return {name: [tuple(body.split()) for body in bodies.split("|")] for name, bodies in pairs}


def as_program(rules, flavour, random):
    locates = random.random() < 0.4
    lines = []
    for name, bodies in rules.items():
        ways = [_alternative(f"{name}{at}", body, rules, flavour, locates, random) for at, body in enumerate(bodies)]
        lines.append(f"{name}\n  : " + "\n  | ".join(ways) + "\n  ;\n")
    declarations = FLAVOURS[flavour].replace("TOKENS", " ".join(f"'{token}'" for token in TOKENS))
    declarations = declarations.replace("NAMES", " ".join(rules))
    return (
        (_CXX if flavour == "variant" else _C).replace("DECLARATIONS", declarations).replace("RULES", "\n".join(lines))
    )


def _alternative(label, body, rules, flavour, locates, random):
    terms, value = [], f'say("{label}")'
    for place, symbol in enumerate(body, 1):
        if symbol == ACTION:
            terms.append('{ drop(say("mid")); }' if flavour == "variant" else '{ drop(say("mid")); see($1); }')
            continue
        is_named = random.random() < 0.2
        terms.append((symbol if symbol in rules else f"'{symbol}'") + f"[v{place}]" * is_named)
        reference = f"v{place}" if is_named else place
        value = f"add({value}, ${reference})"
        if locates and random.random() < 0.3:
            value = _located(value, reference, flavour)
    value = _located(value, "$", flavour) if locates and random.random() < 0.3 else value
    kind = "text" if flavour == "variant" else "text *"
    actions = [f"{{ $$ = {value}; }}", f"{{\n      {kind} whole = {value};\n      $$ = whole; // done\n    }}"]
    actions = [actions[0]] * 2 if flavour == "variant" else actions
    if not body:
        actions += ["{ $$ = NULL; }"] * 2
    if len(body) == 1:
        is_same_type = flavour != "by name" or body[0] in rules
        actions += ["{ $$ = $1; }", *[""] * is_same_type]
    return f"{' '.join(terms) or '%empty'} {random.choice(actions)}"


def _located(value, reference, flavour):
    fields = ("begin.column", "end.column") if flavour == "variant" else ("first_column", "last_column")
    return f"at({value}, @{reference}.{fields[0]}, @{reference}.{fields[1]})"


def inputs(sentences):
    """The sentences, each cut short and with each token more, and all the very short inputs."""
    words = {"".join(letters) for length in range(4) for letters in product(TOKENS, repeat=length)}
    for sentence in map("".join, sentences):
        words |= {sentence[:cut] + more for cut in range(len(sentence) + 1) for more in ("", *TOKENS)}
    return sorted(words)


def built(text, folder):
    """The program, and Bison's warnings without their places."""
    folder.mkdir()
    (folder / "g.y").write_text(text, "utf-8")
    compiler, source = ("g++", "g.cc") if "c++" in text else ("gcc", "g.c")
    said = bison.bison("-fno-caret", "-o", source, "g.y", cwd=folder).stderr
    run(
        tool(compiler),
        "-Werror=incompatible-pointer-types" if compiler == "gcc" else "-w",
        "-o",
        "g",
        source,
        cwd=folder,
    )
    return folder / "g", re.findall(r"warning: (.*)", said)


def results(program, words):
    lines = run(program, input="".join(word + "\n" for word in words), timeout=20).stdout.splitlines()
    rows = (line.split("|") for line in lines)
    return {word: Result(row[0] == "1", row[1], row[2], int(row[3])) for word, row in zip(words, rows, strict=True)}
