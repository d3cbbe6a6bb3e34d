// Paths such as `a.b[1]`. ANTLR refuses this file: `path` is left-recursive through two other rules.
grammar Paths;

query : path EOF ;

path
    : member   # Dot
    | element  # Index
    | NAME     # Root
    ;

member : path '.' NAME ;
element : path '[' NUMBER ']' ;

NAME   : [a-z]+ ;
NUMBER : [0-9]+ ;
SPACE  : [ \t\r\n]+ -> skip ;
