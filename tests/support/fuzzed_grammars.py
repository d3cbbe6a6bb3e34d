"""Grammars whose text is easy to get wrong: modes, start conditions, strings, indentation, keywords and precedence."""

ANTLR = {
    "keywords": {
        "G.g4": r"""grammar G;
s : stmt* EOF ;
stmt : 'if' e 'then' stmt ('else' stmt)? | 'iffy' ID? end | ID '=' e end | '{' stmt* '}' ;
end : ';' | EOF ;
e : <assoc=right> e '**' e | e ('*' | '/') e | '-' e | e '--' | e ('+' | '-') e | e '.' ID | '(' e ')' | atom ;
atom : ID | INT | FLOAT | STRING ;
ID : [a-z] [a-z0-9]* ;
INT : [0-9]+ ;
FLOAT : INT '.' INT? ;
STRING : '"' ('\\' . | ~["\\])*? '"' ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
LINE : '//' ~[\n]* -> skip ;
WS : [ \t\n]+ -> skip ;
"""
    },
    "modes": {
        "G.g4": """parser grammar G;
options { tokenVocab = L; }
s : node+ EOF ;
node : TEXT | OPEN NAME (NAME EQUALS string)* (EMPTY | CLOSE node* END NAME CLOSE) ;
string : QUOTE (CHARS | HOLE (NAME | string) SHUT)* UNQUOTE ;
""",
        "L.g4": r"""lexer grammar L;
END : '</' -> pushMode(TAG) ;
OPEN : '<' -> pushMode(TAG) ;
TEXT : ~'<'+ ;
mode TAG;
CLOSE : '>' -> popMode ;
EMPTY : '/>' -> popMode ;
SHUT : '}' -> popMode ;
EQUALS : '=' ;
NAME : [a-z]+ ;
QUOTE : '"' -> pushMode(STRING) ;
WS : ' ' -> skip ;
mode STRING;
UNQUOTE : '"' -> popMode ;
HOLE : '${' -> pushMode(TAG) ;
CHARS : ~["$]+ ;
""",
    },
    "no-eof-and-no-spaces": {
        "G.g4": r"""grammar G;
s : '[' row ('\n' row)* ']' ;
row : field (',' field)* ;
field : WORD+ | WORD? '(' row ')' | ;
WORD : [a-z ]+ ;
"""
    },
}

_LARK_STATEMENTS = r"""start: stmt+
stmt: "if" sum "then" stmt "end" | "iffy" [NAME] ";" | NAME "=" sum ";" | "{" stmt* "}"
?sum: product | sum "+" product | sum "-" product
?product: atom | product "*" atom | product "**" atom
?atom: NAME | NUMBER | HEX | ESCAPED_STRING | "-" atom | "(" _list{sum} ")" | "#" NUMBER~2..3 "#"
_list{x}: x ("," x)*
HEX.2: /0x[0-9a-f]+/i
NAME: /[a-z_]\w*/
%import common (NUMBER, ESCAPED_STRING, WS, C_COMMENT)
%ignore WS
%ignore C_COMMENT
"""
INDENTED_LARK = r"""start: (_NL | stmt)*
stmt: NAME "=" value _NL | "if" value ":" block ["else" ":" block]
block: _NL _INDENT stmt+ _DEDENT
value: NAME | "(" [value ("," value)*] ")"
NAME: /[a-z]+/
_NL: /(\r?\n[\t ]*)+/
%declare _INDENT _DEDENT
%ignore /[ \t]+/
"""
LARK = {
    "statements": _LARK_STATEMENTS,
    "no-spaces": 'start: pair ("&" pair)*\npair: KEY ["=" VALUE]\nKEY: /[a-z]+/\nVALUE: /[^&=]+/\n',
}

_PROLOGUE = """%{
int yylex(void); static int errors;
static void yyerror(const char *message) { errors++; }
%}
"""
_MAIN = "%%\nint main(void) { int status = yyparse(); return errors ? 1 : status ? 2 : 0; }\n"
_HEAD = '%{\n#include "g.tab.h"\n%}\n%option noyywrap\n'


def pair(grammar, scanner):
    """The program's status is 1 if the parser has reported a syntax error, even if it has then recovered."""
    return {"g.y": _PROLOGUE + grammar + _MAIN, "g.l": _HEAD + scanner}


PAIRS = {
    "precedence": pair(
        """%token IF ELSE NAME NUM LE
%nonassoc '<' LE
%left '+' '-'
%right '^'
%%
stmts: stmt | stmt stmts ;
stmt: IF '(' e ')' stmt | IF '(' e ')' stmt ELSE stmt | NAME '=' e ';' | '{' stmts '}' ;
e: e '<' e | e LE e | e '+' e | e '-' e | e '^' e | '-' e | '(' e ')' | NAME | NUM ;
""",
        r"""%%
if return IF;
else return ELSE;
[a-z][a-z0-9]* return NAME;
[0-9]+ return NUM;
"<=" return LE;
"--".* ;
[ \t\n]+ ;
. return yytext[0];
""",
    ),
    "conditions-and-recovery": pair(
        r"""%token WORD STRING LABEL RAW
%%
lines: %empty | lines line '\n' | lines error '\n' ;
line: %empty | LABEL items | items ;
items: item | items ',' item ;
item: WORD | STRING | '[' RAW ']' ;
""",
        r"""%x QUOTED COMMENT BRACKETS
%%
^[a-z]+: return LABEL;
[a-z]+ return WORD;
\" BEGIN(QUOTED);
<QUOTED>\\.|[^"\\\n]+ ;
<QUOTED>\" { BEGIN(INITIAL); return STRING; }
"/*" BEGIN(COMMENT);
<COMMENT>"*/" BEGIN(INITIAL);
<COMMENT>.|\n ;
"[" { BEGIN(BRACKETS); return '['; }
<BRACKETS>[^]]+ return RAW;
<BRACKETS>"]" { BEGIN(INITIAL); return ']'; }
" " ;
[,\n] return yytext[0];
""",
    ),
}
