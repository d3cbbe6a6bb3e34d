" The views that :Gramlens opens.
if exists('b:current_syntax')
  finish
endif

syntax match gramlensBranch /[│├└─┘]\+/
syntax match gramlensDot /•/
syntax match gramlensPlace /^\s*\zs\S\+:\d\+:\d\+:/ contained
syntax match gramlensHeading /^\S\+:\d\+:\d\+: .*/ contains=gramlensPlace
syntax match gramlensHeading /^\(lost\|gained\|regrouped\|split\|renamed\)\( (from .\{-})\)\=: .*/
syntax match gramlensAccepted /^Accepted\>/
syntax match gramlensRejected /^Rejected\>/

highlight default link gramlensBranch Comment
highlight default link gramlensDot Special
highlight default link gramlensPlace Directory
highlight default link gramlensHeading Title
highlight default link gramlensAccepted DiagnosticOk
highlight default link gramlensRejected DiagnosticError

let b:current_syntax = 'gramlens'
