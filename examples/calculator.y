/* A calculator that builds with `bison calculator.y && cc calculator.tab.c`. */
%{
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { puts(message); }
%}

%union { int number; char sign; }
%token <number> NUMBER
%type <number> sum product factor
%type <sign> scale

%%

lines
  : %empty
  | lines sum '\n'  { printf("%d\n", $2); }
  ;

sum
  : sum '+' product  { $$ = $1 + $3; }
  | sum '-' product  { $$ = $1 - $3; }  /* 8-3-2 is 3 */
  | product
  ;

product
  : product[left] scale factor  { $$ = $scale == '*' ? $left * $factor : $left / $factor; }
  | factor
  ;

scale
  : '*'  { $$ = '*'; }
  | '/'  { $$ = '/'; }
  ;

factor
  : NUMBER
  | NUMBER '%'   { $$ = $1 / 100; }
  | '(' sum ')'  { $$ = $2; }
  | '(' sum '?' sum ':' sum ')'  { $$ = $2 ? $4 : $6; }
  | '-' factor   { $$ = -$2; }
  ;

%%

int yylex(void) {
  int sign = getchar();
  while (sign == ' ') sign = getchar();
  if (!isdigit(sign)) return sign == EOF ? 0 : sign;
  ungetc(sign, stdin);
  return scanf("%d", &yylval.number) == 1 ? NUMBER : 0;
}

int main(void) { return yyparse(); }
