// Written by `python3 tasks.py docs`.
// biome-ignore-all format: the lists are written as JSON

/** Our own languages, and then the ids that other extensions have for them. */
export const SERVED = ["yacc", "bnf", "ebnf", "lex", "lexspec", "lark", "antlr", "bison", "jison", "flex", "antlr4"];

/** A file with one of these extensions gets the language if one of its lines starts with the signature. */
export const BY_TEXT = [{"language": "lex", "extensions": [".ll"], "signature": "%(%|\\{|top *\\{|option +\\w)"}];
