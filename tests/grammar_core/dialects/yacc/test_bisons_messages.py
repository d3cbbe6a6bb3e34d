"""gramlens says what Bison says, in kind, severity and line: of small mistakes, and of examples broken at random."""

import pytest

from support.bison_messages import disagreements, messages_of
from support.slips import slips
from support.tools import EXAMPLES

TYPED = "%union { int n; char *s; }\n%token <n> NUM\n%token <s> WORD\n%token MARK\n%type <n> top\n"
VARIANTS = '%language "c++"\n%define api.value.type variant\n%token <int> NUM\n%type <int> top\n'
OWNING = """\
%require "3.2"
%define api.pure full
%define parse.error detailed
%code requires { struct list; }
%union { long number; char *text; struct list *list; }
%token <number> NUMBER 300 "number"
%token <text> NAME "name"
%token LET "let" NOTHING
%nterm <list> bindings
%type <number> value
%destructor { free($$); } <text>
%destructor { drop($$); } bindings
%left '-'
%precedence NEGATE
%expect 0
%%
program: bindings[all] { run($all); } ;
bindings
  : %empty { $$ = NULL; }
  | bindings "let" NAME <number>{ $$ = depth(); } '=' value ';' { $$ = bind($1, $3, $4, $6); }
  ;
value
  : NUMBER
  | NOTHING { $$ = 0; }
  | NAME { $$ = look_up($NAME, @1); }
  | value[left] '-' value[right] { $$ = $left - $right; }
  | '-' value %prec NEGATE { $$ = -$2; }
  ;
"""

WITH_TYPES = [
    "%%\ntop: other { $$ = $1; } ;\nother: NUM\n{ $$ = $1; } ;",
    "%%\ntop: MARK\nNUM { $$ = $1 + $0; } ;",
    "%%\ntop: NUM\n| WORD\n|\n| '(' top ')'\n| {} NUM ;",
    "%%\ntop: NUM { $$ = 1; }\nMARK { $$ = $<n>2 + $1; } ;",
    "%%\ntop: NUM <n>{ $$ = 1; } MARK\n<n>{ $$ = $2; } ;",
    "%%\ntop: MARK { $$ = 0; }\nNUM { $$ = $1; } ;",
    "%%\ntop: NUM {} NUM\n{ $$ = $1 + $2; } ;",
    "%%\ntop: NUM { $ = 1; @ }\n| MARK { $$ = '$'; /* @ */ } ;",
    "%%\ntop: NUM { $.n = 1; } ;",
    "%%\ntop: NUM | top[left] MARK\n{ $top = $left; } ;",
    "%type <n> NUM\n%type <s> top\n%%\ntop: NUM ;",
    "%type <n> gone\n%printer {} lost\n%%\ntop: NUM ;",
    "%type <n> othr\n%%\ntop: other { $$ = $1; } ;\nother: NUM ;",
    "%destructor {} <s> top\n%%\ntop: WORD\nWORD { f($2); }\n| NUM\nWORD ;",
    "%destructor {} <*>\n%destructor {} <>\n%%\ntop: NUM { $<n>$ = $1; }\nerror {}\nMARK { $$ = $<n>4; } ;",
    "%destructor {} <s>\n%destructor {} WORD\n%printer {} <t>\n%printer { $1; } <n>\n%%\ntop: NUM ;",
    "%destructor {} <s>\n%destructor {} <s>\n%printer {} NUM\n%printer {} NUM\n%%\ntop: NUM ;",
    "%glr-parser\n%type <s> other\n%%\ntop: NUM %merge <f> | other {} ;\nother: WORD %merge <f> ;",
]
WITH_VARIANTS = [
    "%%\ntop: other { $$ = $1; } ;\nother: NUM ;",
    "%define api.value.automove\n%%\ntop: NUM { f($1); }\nNUM { $$ = $1 + $3; } ;",
    "%define api.token.constructor maybe\n%define api.namespace {a::}\n%%\ntop: NUM ;",
    "%define api.location.file x\n%locations\n%%\ntop: NUM ;",
    '%define parser_class_name "P"\n%define api.filename.type {int}\n%code imports {}\n%pure-parser\n%%\ntop: NUM ;',
    "%glr-parser\n%%\ntop: NUM ;",
]
DECLARATIONS = [
    "%token A\n%token B, C\n%start s\n%start s",
    '%token B "b"\n%token C "b"\n%token D "d" D "e"',
    "%token B 300\n%token B 301\n%token 'c' 1\n%token D 2147483647",
    "%token B 300\n%token C 300\n%token D 43\n%left '+'",
    "%nterm A",
    "%nterm s 300",
    "%left A\n%right A",
    '%left "b" B\n%token B "b"',
    "%token B <n>",
    "%type <n>",
    '%token "b"',
    "%token <*> B",
    "%TOKEN B",
    "%parse_param {int n}",
    "%token b$c",
    '%ident "v1"',
    "%define api.prefix {a}\n%define api.prefix {a}\n%yacc\n%yacc",
    "%define lr.type ielr\n%define lr.type lalr",
    "%define parse.trace on\n%define api.namespace {n}\n%define nonsense\n%code first {}",
    "%define api.value.type int",
    "%define api.value.type variant",
    "%define api.value.type {int}\n%union { int n; }\n%token-table\n%define parse.error custom",
    "%define api.token.raw\n%left '+'",
    "%define parse.lac.es-capacity-initial 20",
    '%define api.prefix "a"\n%define api.pure "full"\n%define lr.default-reductions all',
    '%define api.prefix a\n%define lr.type "ielr"\n%define api.push_pull both\n%error_verbose\n%pure-parser',
    '%name-prefix="a"\n%no_lines\n%file-prefix = "b"\n%token_table',
    '%name-prefix "a"\n%define api.prefix {b}',
    "%glr-parser\n%define api.push-pull push\n%define parse.lac full",
    '%language "cobol"\n%require "three"\n%param { * }',
    '%language "c"\n%language "c"',
    '%require "4.0"',
    '%language "java"\n%define api.package {p}\n%define api.value.type {Object}\n%code top {}\n%destructor {} A',
    '%language "d"\n%header',
    '%skeleton "lalr1.cc"\n%union u { int n; }',
    '%{\nchar *s = "open;\n%}',
]
RULES = [
    "s: '\\d' ;",
    "s: '\\0' ;",
    "s: '\\x100' ;",
    "s: 'é' ;",
    's: "a\\qb" ;',
    "s: '\\x41' '\\101' '\\u0041' '\\'' \"\\?\" ;",
    "s: A %dprec 1\n| A A %merge <f>\n| s[s] '+' %expect-rr 1 ;",
    "s: A %dprec 0 ;",
    "s: %empty %empty ;",
    "s: %empty | A t ;\nt: ;",
    "s: A %prec B ;",
    "s: A = { } ;",
    "s: A { $<n>$ = $1; } ;",
    "s: A { $<n>$ = $<n>1; } ;",
    "s: B ;\n%token B ;",
    "s: B ;\n%token B",
    "s: A ;\n%expect 0 ;",
    "s: A ;\n%{ int n; %}",
    "s: A ;\n%%\n/* open",
]


@pytest.mark.parametrize(
    "text",
    [
        *(TYPED + each for each in WITH_TYPES),
        *(VARIANTS + each for each in WITH_VARIANTS),
        *(f"%token A\n{each}\n%%\ns: A ;" for each in DECLARATIONS),
        *(f"%token A\n%%\n{each}" for each in RULES),
    ],
)
def test_small_files(text):
    assert disagreements(text + "\n") == []


@pytest.mark.parametrize(
    "text", [*(path.read_text("utf-8") for path in EXAMPLES if path.suffix == ".y"), OWNING], ids=lambda text: text[:24]
)
def test_examples_broken_at_random(text):
    broken = [each.lstrip() for each in slips(text, seed=1, count=35)]
    assert [(each, found) for each in broken if (found := disagreements(each))] == []


def test_the_oracle_is_heard():
    assert messages_of(OWNING) == []
    (message,) = messages_of(TYPED + "%%\ntop: WORD ;\n")
    assert (message.severity, list(message.lines), message.codes[0]) == ("warning", [7], "default-action")
