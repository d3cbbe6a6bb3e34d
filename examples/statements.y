/* A small language with two classic conflicts: a dangling else, and operators with no precedence. */
%token IF THEN ELSE PRINT NUMBER
%%
statement
  : PRINT expression
  | IF expression THEN statement
  | IF expression THEN statement ELSE statement
  ;

expression
  : NUMBER
  | expression '+' expression
  | expression '*' expression
  | '(' expression ')'
  ;
