"""The modes in the manual's set-up for Emacs."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator

from dialect_lists.languages import Language
from dialect_lists.signatures import for_emacs
from dialect_lists.splicing import spliced

_BRACKET_CLASSES = {"(": "()", ")": ")(", "[": "(]", "]": ")[", "{": "(}", "}": "){"}


def with_modes(page: str, languages: list[Language]) -> str:
    forms = "".join(f"{form}\n" for language in languages for form in _forms(language))
    return spliced(page, r"^\(gramlens-define-mode (?:.+\n)+", forms)


def _forms(language: Language) -> Iterator[str]:
    mode = f"gramlens-{language.id}-mode"
    opener, closer = language.block_comment or ("#", "")
    start, end = (language.line_comment, "") if language.line_comment else (opener, closer and f" {closer}")
    extensions = _strings(extension[1:] for extension in language.extensions)
    yield f"(gramlens-define-mode {mode} {_strings(language.titles[:1])} ({extensions})"
    yield f"                      {_strings([f'{start} ', end])} ({' '.join(_syntax_entries(language))}))"
    if language.file_names:
        yield f"""(add-to-list 'auto-mode-alist (cons (rx "/" (or {_strings(language.file_names)}) eos) '{mode}))"""
    if language.by_text:
        shared, signature = _strings(language.by_text.extensions), _strings([for_emacs(language.by_text.signature)])
        yield f"""(add-to-list 'magic-mode-alist
             (cons (lambda () (and (string-match-p (rx (or {shared}) eos) (or buffer-file-name ""))
                                   (re-search-forward {signature} nil t)))
                   '{mode}))"""


def _strings(texts: Iterable[str]) -> str:
    return " ".join(json.dumps(text, ensure_ascii=False) for text in texts)


def _syntax_entries(language: Language) -> Iterator[str]:
    """The entries of a syntax table for the comments. Such a table knows delimiters of one or two characters.

    The flags 1 and 2 mark the characters of an opener, and 3 and 4 those of a closer. Where a language has both kinds
    of comment, `b` marks the line comment.
    """
    delimiters = [(language.line_comment, "\n", "b" if language.block_comment else "")] if language.line_comment else []
    if language.block_comment:
        delimiters.append((language.block_comment[0], language.block_comment[1], ""))
    classes: dict[str, str] = {}
    flags: dict[str, set[str]] = defaultdict(set)
    for opener, closer, style in delimiters:
        for delimiter, alone, places in ((opener, "<", "12"), (closer, ">", "34")):
            if len(delimiter) == 1:
                classes[delimiter] = alone
            elif len(delimiter) == 2:
                for character, place in zip(delimiter, places, strict=True):
                    classes.setdefault(character, _BRACKET_CLASSES.get(character, "."))
                    flags[character].add(place)
            flags[delimiter[-1]].update(style)
    for character, syntax_class in classes.items():
        name = r"\n" if character == "\n" else f"\\{character}" if character in "()[]{};\"'\\" else character
        descriptor = f"{syntax_class:2}{''.join(sorted(flags[character]))}".rstrip()
        yield f'(?{name} . "{descriptor}")'
