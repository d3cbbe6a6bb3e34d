" The views that :Gramlens opens.
if exists('b:current_syntax')
  finish
endif

syntax match gramlensBranch /[│├└─┘]\+/
syntax match gramlensDot /•/
syntax match gramlensPlace /^\S.\{-}:\d\+:\d\+:/ contained
syntax match gramlensHeading /^\S.\{-}:\d\+:\d\+: .*/ contains=gramlensPlace
syntax match gramlensHeading /^\(lost\|gained\|regrouped\|split\|renamed\)\( (from .\{-})\)\=: .*/
syntax match gramlensAccepted /^\%(Accepted\|Scanned\)\>/
syntax match gramlensRejected /^Rejected\>/
syntax match gramlensPlace /^\d\+:\d\+:\=/
syntax match gramlensPlace /^\s\+\zs\S.\{-}:\d\+:\d\+:\ze /
" A cell with more than one action or production. Two spaces end a cell.
syntax match gramlensConflict /  \zs\%([sr]\d\+\|acc\)\%(\/\%([sr]\d\+\|acc\)\)\+/
syntax match gramlensConflict /  \zs\S\+ →\%( \S\+\)\{-} \/ \S\+ →\%( \S\+\)*/

highlight default link gramlensBranch Comment
highlight default link gramlensConflict DiagnosticWarn
highlight default link gramlensDot Special
highlight default link gramlensPlace Directory
highlight default link gramlensHeading Title
highlight default link gramlensAccepted DiagnosticOk
highlight default link gramlensRejected DiagnosticError

let b:current_syntax = 'gramlens'
