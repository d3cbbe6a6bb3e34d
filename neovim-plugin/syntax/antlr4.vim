" Replaces Neovim's own, which knows no strings: there the literal '/*' makes a comment of all that follows.
syntax clear

syntax keyword antlr4Keyword grammar lexer parser import options tokens channels mode fragment
syntax keyword antlr4Keyword returns locals throws catch finally
syntax match antlr4Token /\<\u\w*/
syntax match antlr4Rule /^\l\w*\ze\s*\%(:\|$\)/
syntax match antlr4Label /#\s*\w\+\|@\w\+\%(::\w\+\)\?/
syntax match antlr4String /'\%(\\.\|[^'\\]\)*'/
syntax match antlr4Set /\[\%(\\.\|[^]\\]\)*]/
syntax match antlr4CodeString /"\%(\\.\|[^"\\]\)*"/ contained
syntax region antlr4Action start=/{/ end=/}/ contains=antlr4Action,antlr4String,antlr4CodeString,antlr4Comment
syntax match antlr4Comment /\/\/.*/ contains=@Spell
syntax region antlr4Comment start=/\/\*/ end=/\*\// contains=@Spell
syntax sync minlines=200

highlight default link antlr4Keyword Keyword
highlight default link antlr4Token Constant
highlight default link antlr4Rule Function
highlight default link antlr4Label Label
highlight default link antlr4String String
highlight default link antlr4Set String
highlight default link antlr4CodeString String
highlight default link antlr4Comment Comment

let b:current_syntax = 'antlr4'
