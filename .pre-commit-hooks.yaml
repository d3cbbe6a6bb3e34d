- id: gramlens-check
  name: gramlens check
  description: Report the conflicts and other problems of grammar and lexer files.
  entry: gramlens check --allow-empty
  language: python
  types: [text]
  files: &grammars (?i)\.(y|yy|ypp|yxx|y\+\+|bison|grammar|bnf|ebnf|l|ll|lex|lpp|lxx|l\+\+|flex|lexspec|lark|g4)$
  require_serial: true # it uses the cores itself
- id: gramlens-format
  name: gramlens format
  description: Tidy the layout of grammar and lexer files.
  entry: gramlens format
  language: python
  types: [text]
  files: *grammars
