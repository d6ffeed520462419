" Highlighting for lamfork.
if exists('b:current_syntax')
  finish
endif

syntax keyword lamforkInclude import
syntax keyword lamforkDeclaration choreo const enum extern fn io let locations struct type var with
syntax keyword lamforkControl break continue else for if in match return while
syntax keyword lamforkCommunication fork notify select
syntax keyword lamforkConstant all false true

syntax match lamforkCommunication /\~>\|@/

" These are keywords only where the grammar has them.
syntax match lamforkDeclaration /\(:\@1<!:\s*\)\@20<=\<\(loc\|locset\|anyset\|number\)\>/
syntax match lamforkDeclaration /\(\<let\s\+\)\@20<=\(loc\|locset\)\ze\s\+\w/
syntax match lamforkCommunication /\<from\ze\s\+\h/
syntax match lamforkCommunication /\<each\ze\s\+\(\h\w*\|{[^{}]*}\)\./
syntax match lamforkCommunication /@each\ze\s\+[A-Za-z_{]/
syntax match lamforkDeclaration /\<export\ze\s\+\(io\|fn\)\>/
syntax match lamforkInclude /\("\s*\)\@20<=\<as\>/

syntax match lamforkType /\<\u\w*/
syntax match lamforkModule /\<\h\w*\ze::/
syntax match lamforkControl /?/
syntax match lamforkNumber /\<\d[0-9_]*\(\.\d[0-9_]*\)\?\([eE][-+]\?\d[0-9_]*\)\?\>/
syntax match lamforkNumber /\<0x[0-9A-Fa-f_]\+\>/
syntax match lamforkCharacter /'\([^'\\]\|\\[nrt0\\"']\|\\u{\x\+}\)'/

syntax region lamforkString start=/"/ end=/"/ end=/$/ contains=lamforkEscape,lamforkInterpolation,@Spell
syntax match lamforkEscape /\\[nrt0\\"']\|\\u{\x\+}/ contained
syntax region lamforkInterpolation matchgroup=lamforkEscape start=/\\(/ end=/)/ end=/$/ contained
      \ contains=@lamforkCode,lamforkParentheses
syntax region lamforkParentheses start=/(/ end=/)/ end=/$/ contained contains=@lamforkCode,lamforkParentheses
syntax cluster lamforkCode
      \ contains=lamforkControl,lamforkDeclaration,lamforkConstant,lamforkType,lamforkModule,lamforkNumber,
      \lamforkCharacter,lamforkString

syntax match lamforkComment "//.*" contains=@Spell
syntax region lamforkComment start="/\*" end="\*/" contains=@Spell
syntax sync ccomment lamforkComment

highlight default link lamforkInclude Include
highlight default link lamforkDeclaration Keyword
highlight default link lamforkControl Conditional
highlight default link lamforkCommunication Special
highlight default link lamforkConstant Constant
highlight default link lamforkType Type
highlight default link lamforkModule Identifier
highlight default link lamforkNumber Number
highlight default link lamforkCharacter Character
highlight default link lamforkString String
highlight default link lamforkEscape SpecialChar
highlight default link lamforkComment Comment

let b:current_syntax = 'lamfork'
