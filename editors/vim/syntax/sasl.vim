" Vim syntax for SASL, the Structured Audio Score Language.
if exists('b:current_syntax')
  finish
endif

syntax keyword saslCommand control destroy end table tempo
syntax match saslLabel '^\s*\%(\*\s*\)\=\zs\h\w*\s*:'
syntax match saslNumber '\%(\<\d\+\.\=\d*\|\.\d\+\)\%(e[-+]\=\d\+\)\='
syntax region saslString start='"' skip='\\.' end='"' oneline
syntax match saslComment '//.*' contains=@Spell

highlight default link saslCommand Statement
highlight default link saslLabel Label
highlight default link saslNumber Number
highlight default link saslString String
highlight default link saslComment Comment

let b:current_syntax = 'sasl'
