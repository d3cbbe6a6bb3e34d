"""An ANTLR grammar with two ambiguities and a long lookahead, and an input that meets them all."""

GRAMMAR = """\
grammar St;
top : st+ EOF ;
st : 'if' e st ('else' st)?
   | call '=' e ';'
   | call ';'
   | e ';' ;
call : ID '(' (e (',' e)*)? ')' ;
e : e '*' e | e '+' e | call | ID ;
ID : [a-z]+ ;
WS : [ \\n]+ -> channel(HIDDEN) ;
"""
INPUT = "if a if b c; else d;\nf(a,b,c,d,e) = x;\ng(a);\n"
SETTINGS = '[[inputs]]\ngrammar = "St.g4"\naccepts = ["in/*.txt"]\n'
