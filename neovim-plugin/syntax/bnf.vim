" Textbook BNF and EBNF. The server's colours, which know a rule from a terminal, are laid over these.
if exists('b:current_syntax')
  finish
endif

syntax match bnfOperator /::=\|->\|→\||/
syntax match bnfRule /^\s*\zs\%(<[^>]\+>\|[^ \t#%|/(]\S\{-}\)\ze\s*\%(::=\|->\|→\|[:=]\)/
syntax match bnfEmpty /[εϵλ]\|%empty\>/
syntax match bnfDirective /^\s*%\%(start\|left\|right\|nonassoc\)\>/
" A quote that follows a name is a prime.
syntax match bnfString /"[^"]*"\|\%(\k\|'\)\@1<!'[^']\+'/
syntax match bnfComment /\%(^\|\s\)\zs\%(#\|\/\/\).*/ contains=@Spell
syntax region bnfComment start=/\/\*/ end=/\*\// contains=@Spell
syntax region bnfComment start=/(\*/ end=/\*)/ contains=@Spell
syntax sync minlines=100

highlight default link bnfOperator Operator
highlight default link bnfRule Function
highlight default link bnfEmpty Keyword
highlight default link bnfDirective Keyword
highlight default link bnfString String
highlight default link bnfComment Comment

let b:current_syntax = 'bnf'
