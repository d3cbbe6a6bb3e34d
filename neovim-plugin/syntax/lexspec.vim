if exists('b:current_syntax')
  finish
endif

syntax match lexspecName /^\s*\zs\w\+\ze\s*\%(=\|->\|→\|:\)/
syntax match lexspecCommand /->\s*skip\>/
syntax match lexspecString /"\%(\\.\|[^"\\]\)*"\|'\%(\\.\|[^'\\]\)*'/
syntax match lexspecSet /\[\%(\\.\|[^]\\]\)*]/
syntax match lexspecComment /\%(^\|\s\)\zs#.*/ contains=@Spell

highlight default link lexspecName Function
highlight default link lexspecCommand Keyword
highlight default link lexspecString String
highlight default link lexspecSet String
highlight default link lexspecComment Comment

let b:current_syntax = 'lexspec'
