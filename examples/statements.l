/* The scanner for statements.y. */
%option noyywrap nodefault
%{
#include "statements.tab.h"
%}
%x COMMENT

DIGIT  [0-9]

%%

"if"      return IF;
"then"    return THEN;
"else"    return ELSE;
"print"   return PRINT;
{DIGIT}+  { yylval = atoi(yytext); return NUMBER; }
[ \t\n]+  ;
"/*"      BEGIN(COMMENT);
.         return yytext[0];

<COMMENT>{
  "*/"  BEGIN(INITIAL);
  .|\n  ;
}
