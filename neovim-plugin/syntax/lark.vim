if exists('b:current_syntax')
  finish
endif

syntax match larkTerminal /\<_\?\u[A-Z0-9_]*\>/
syntax match larkRule /^\s*[?!]*\zs_\?\l\w*\ze\%({[^}]*}\)\?\%(\.-\?\d\+\)\?\s*:/
syntax match larkDirective /^\s*%\a\+/
syntax match larkOperator /->\|[|*+~]/
syntax match larkString /"\%(\\.\|[^"\\]\)*"i\?/
syntax match larkPattern /\/\%(\\.\|[^/\\]\)\+\/[imslux]*/
syntax match larkComment /\%(\/\/\|#\).*/ contains=@Spell

highlight default link larkTerminal Constant
highlight default link larkRule Function
highlight default link larkDirective Keyword
highlight default link larkOperator Operator
highlight default link larkString String
highlight default link larkPattern String
highlight default link larkComment Comment

let b:current_syntax = 'lark'
