"""The manual's pages for the diagnostics that need a file's text, and so come from its reader and not from a check."""

from grammar_core.model.findings import Code

PAGES = {
    Code.SYNTAX_ERROR: """The text is not in the file's notation.

```yacc
%%
sum: 'x' | sum '+ 'x' ;
                    ^^^ syntax-error
```

It costs only that rule. Until it is mended, the other findings stay as they were.
""",
    Code.BAD_DECLARATION: """A declaration or a definition is one that the file's generator refuses.

```yacc
%token NUM
%%
s: NUM ;
NUM: 'x' ;
^^^ bad-declaration
```
""",
    Code.BAD_REFERENCE: """An action's `$n` or `$name` stands for no symbol, or a template's arguments do not fit.

```yacc
%%
sum: 'x' '+' 'x' { $$ = $1 + $4; } ;
                             ^^ bad-reference
```
""",
    Code.BAD_IMPORT: """An imported file is missing, is no regular file, or leads back to itself.

```lark
%import .parts.item
^^^^^^^^^^^^^^^^^^^ bad-import
start: item
```

A missing one is a warning, since the generator may be given a path that gramlens lacks: set `import-paths`.
""",
    Code.BAD_LABEL: """An ANTLR rule has a `# Label` on only some alternatives, or one that is in use elsewhere.

```antlr
grammar G;
s : 'a' # First
  | 'b' ;
    ^^^ bad-label
```
""",
    Code.BAD_SETTING: """A `gramlens:` comment names something that does not exist.

```grammar
# gramlens: metod=slr
            ^^^^^^^^^ bad-setting
S → a
```
""",
    Code.OTHER_TOOL: """The file is for another tool with the same extension, and is not checked.

Lemon, Racc, Happy, Lrama, JFlex, LLVM IR, Lisp, ABNF and templates for a preprocessor are among those it knows.
""",
    Code.TERMINALS_READ: """A grammar without spaces was split into letters. The message lists its terminals.

```grammar
S→aSb|c
^ terminals-read
```

`gramlens: terminals=words` in a comment reads whole words instead.
""",
    Code.DOUBTFUL_NOTATION: """A textbook grammar or a `.lexspec` is valid, but may not mean what it was read as.

```grammar
digit → 0 | 1 | ... | 9
                ^^^ doubtful-notation
```

The message says how it was read, and how to write the other meaning.
""",
    Code.UNDECLARED_TOKEN: """A flex action returns a token that the scanner's grammar does not declare.

It is told only where that is certain: the name is in capitals, and neither the two files nor any header that the
scanner includes could define it.
""",
    Code.UNRETURNED_TOKEN: """The grammar's rules use a token that its scanner never returns.

It is told only where every `return` of the scanner names its token. A table of keywords could return any.
""",
}
