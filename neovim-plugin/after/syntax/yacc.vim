" Replaces Neovim's own, which knows no aliases: there "//" starts a comment, and "{" an action.
" It is in `after` because Neovim's own clears any that was read before it.
syntax clear
unlet! b:current_syntax
execute 'syntax include @yaccCode syntax/' . (exists('g:yacc_uses_cpp') ? 'cpp.vim' : 'c.vim')

syntax match yaccRule /^\s*\zs[[:alpha:]_][[:alnum:]_.-]*\ze\%(\[\w*]\)\?\_s*:/
syntax match yaccDirective /%\a[[:alnum:]_-]*/
syntax match yaccType /<[^<>]*\%(<[^<>]*>[^<>]*\)*>/
syntax match yaccString /"\%(\\.\|[^"\\]\)*"\|'\%(\\.\|[^'\\]\)*'/
syntax match yaccComment /\/\/.*/ contains=@Spell
syntax region yaccComment start=/\/\*/ end=/\*\// contains=@Spell
syntax match yaccValue /[$@]\%(<[^>]*>\)\?\%(\$\|-\?\w\+\)/ contained containedin=cParen,cBracket,cCppParen,cBlock
syntax region yaccAction matchgroup=yaccBrace start=/{/ end=/}/ contains=@yaccCode,yaccValue
syntax region yaccPrologue matchgroup=yaccSection start=/^%{/ end=/%}/ keepend contains=@yaccCode
syntax region yaccRules matchgroup=yaccSection start=/^%%/ end=/^\ze%%/ nextgroup=yaccEpilogue
      \ contains=yaccRule,yaccDirective,yaccType,yaccString,yaccComment,yaccAction
syntax region yaccEpilogue matchgroup=yaccSection start=/^%%/ end=/\%$/ contained contains=@yaccCode
syntax sync fromstart

highlight default link yaccRule Function
highlight default link yaccDirective Keyword
highlight default link yaccSection Keyword
highlight default link yaccBrace Delimiter
highlight default link yaccType Type
highlight default link yaccString String
highlight default link yaccValue Special
" The server calls `$1` a variable, which most colour schemes leave plain.
highlight default link @lsp.type.variable.yacc yaccValue
highlight default link yaccComment Comment

let b:current_syntax = 'yacc'
