"""The files that make up one ANTLR grammar: itself, its imports, its vocabulary, and any file that imports it."""

import posixpath
import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from grammar_core.base.derived import History, derived_for_last
from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr import blocks
from grammar_core.dialects.antlr.tokens import COMMENT, STRING
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.imports import BadImport, Circle, Found, ImportLoader, NotFound
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import Kind, Node, Placed
from grammar_core.syntax.tree import Block, Tree

_MOST_SIBLINGS = 200
"""A grammar that stands alone looks for its importer in only this many files, or a folder would take quadratic time."""
_MOST_FOLDERS = 1000
"""Links can make a tree of folders endless."""
_SOURCE_ROOT = re.compile(r"(?:.*/)?src/\w+/antlr4?(?=/)")
"""Where Maven and Gradle look for grammars."""


class Unit(NamedTuple):
    tree: Tree
    via: tuple[int, Node] | None = None
    """The block and the node of this file that bring the unit in. It is None for the file itself."""
    is_vocabulary: bool = False
    """Whether the unit only lends its tokens."""
    is_imported: bool = False
    """Whether an `import` brings the unit in, so that its options do not count."""
    name: str = ""
    path: str = ""
    """Empty for the file itself."""


def option(tree: Tree, name: str) -> tuple[int, Node] | None:
    for index, block in enumerate(tree.blocks):
        if block.node.name == "options" and isinstance(block.meaning, dict) and block.meaning.get(name):
            return index, block.meaning[name]
    return None


def declarations(tree: Tree, *keywords: str) -> list[Placed]:
    """The declarations that start with one of `keywords`."""
    return [
        Placed(base, block.node)
        for base, block in tree.placed()
        if block.node.name in keywords and block.node.kind in (Kind.DECLARATION, Kind.SCOPE)
    ]


def kind_of(tree: Tree) -> str:
    """`grammar`, `lexer` or `parser`."""
    names = (block.node.name for block in tree.blocks if block.node.kind is Kind.DECLARATION)
    return next((name for name in names if name in ("grammar", "lexer", "parser")), "")


@derived_for_last(256)
def _imported_by(history: History, text: str) -> frozenset[str]:
    """A quick guess at the names that the text imports, which its tree must then confirm."""
    lists = re.findall(rf"\bimport\b((?:[\w\s,=]++|{COMMENT})*+)", text, re.S) if "import" in text else ()
    return frozenset(name for names in lists for name in re.findall(r"\w+", names))


@lru_cache(maxsize=_MOST_SIBLINGS)
def _grammars_in(folder: str, names: tuple[str, ...]) -> tuple[str, ...]:
    """The paths of the folder's grammars. They are cached, since each of those grammars asks for them."""
    grammars = [name for name in names if name.endswith(".g4")]
    return tuple(posixpath.normpath(posixpath.join(folder, name)) for name in grammars)


def _imports(tree: Tree) -> list[tuple[int, Node]]:
    return [
        (index, node)
        for index, block in enumerate(tree.blocks)
        if block.node.kind is Kind.DECLARATION and block.node.name == "import"
        for node, after in pairwise(block.node.children)
        if node.kind is Kind.FILE and after.name != "="
    ]


class Units:
    def __init__(self, tree: Tree, context: ReadContext) -> None:
        root = _SOURCE_ROOT.match(context.resolver.path)
        self._root = root[0] if root else ""
        usual = (f"{self._root}/imports", self._root) if root else ()
        self.loader = ImportLoader(context._replace(import_paths=(*context.import_paths, *usual)), blocks.read)
        self.all = [Unit(tree)]
        self.problems: list[Diagnostic] = []
        self.is_complete = True
        """Whether every name that the grammar can use is known."""
        self.listed_tokens: list[tuple[str, str]] = []
        """From `.tokens` files: each name or string, with its number."""
        self.files: dict[str, str] = {}
        own = self.loader.own_path
        self._done = {own}
        self._follow(self.all[0], (own,))
        self.named = self.all[1:]
        """The units that this file's own imports and vocabulary lead to."""
        siblings, is_all = self._possible_importers()
        self.importer = self._find_importer(own, siblings)
        if not is_all and not self.importer:
            self._tell_of_unread_siblings(len(siblings))
        if self.importer and tree.blocks:
            self._add(self.importer, Unit(tree, (0, tree.blocks[0].node)), ())

    def rules(self, kind: Kind) -> dict[str, Block]:
        """The lexer's rules or the parser's. A rule overrides an imported one of its name."""
        rules: dict[str, Block] = {}
        for unit in self.all:
            for block in unit.tree.blocks if kind is Kind.TOKEN_RULE or not unit.is_vocabulary else ():
                if block.node.kind is kind:
                    rules.setdefault(block.node.name, block)
        return rules

    def neighbours(self) -> tuple[str, ...]:
        """The paths of the grammars in the file's folder, or of the first few hundred."""
        resolver = self.loader.context.resolver
        return _grammars_in(resolver.beside(), resolver.names(resolver.beside()))[:_MOST_SIBLINGS]

    def _find_importer(self, path: str, siblings: list[str]) -> Found | None:
        """The file that imports this one; if that is imported in its turn, the outermost importer."""
        resolver, found = self.loader.context.resolver, None
        while True:
            name = posixpath.basename(found.path if found else path).removesuffix(".g4")
            for sibling in siblings:
                text = resolver.text(sibling) if sibling not in self._done else None
                if not isinstance(text, str) or name not in _imported_by(self.loader.context.history, text):
                    continue
                if any(node.name == name for _, node in _imports(self.loader.tree_of(Found(sibling, text)))):
                    found = Found(sibling, text)
                    siblings.remove(sibling)
                    break
            else:
                return found

    def _possible_importers(self) -> tuple[list[str], bool]:
        """The grammars that may import this file, and whether that list is complete.

        They are the grammars beside the file. For a file in a build's `imports` folder, they are those of the build.
        """
        resolver = self.loader.context.resolver
        folders = [resolver.beside()]
        if self._root and folders[0] == f"{self._root}/imports":
            folders = [self._root]
            for folder in folders:
                inner = [f"{folder}/{name}" for name in resolver.names(folder) if "." not in name]
                folders += inner[: _MOST_FOLDERS - len(folders)]
        paths = [path for folder in folders for path in _grammars_in(folder, resolver.names(folder))]
        if len(paths) > _MOST_SIBLINGS and self._stands_alone():
            return paths[:_MOST_SIBLINGS], False
        return paths, len(folders) < _MOST_FOLDERS

    def _stands_alone(self) -> bool:
        """Whether the file has a rule that is not a fragment, and defines every name that it uses."""
        own = self.all[0].tree.blocks
        nodes = [block.node for unit in self.all for block in unit.tree.blocks]
        declared = [symbol for node in nodes if node.name == "tokens" for symbol in node.all(Kind.SYMBOL)]
        defined = {"EOF", *(node.name for node in (*nodes, *declared)), *(name for name, _ in self.listed_tokens)}
        has_rule = any(isinstance(block.meaning, blocks.Body) and not block.meaning.fragment for block in own)
        return has_rule and all(name in defined or name[0] in "'[.~" for block in own for name in block.uses)

    def _tell_of_unread_siblings(self, count: int) -> None:
        message = (
            f"This file is checked on its own: none of the first {count:,} grammars near it imports it.\n"
            "The others were not looked at. Spread so many grammars over several folders."
        )
        for header in declarations(self.all[0].tree, "grammar", "lexer", "parser")[:1]:
            self.problems.append(Diagnostic(Code.LIMIT_REACHED, Severity.HINT, message, header.span))

    def _add(self, found: Found, like: Unit, importers: tuple[str, ...]) -> None:
        if found.path in self._done:
            return
        self._done.add(found.path)
        if found.path.endswith(".tokens"):
            self.listed_tokens += re.findall(rf"^(\w+|{STRING})\s*=\s*(\d+)", found.text, re.M)
            return
        unit = like._replace(tree=self.loader.tree_of(found), path=found.path)
        if self.loader.has_syntax_error(found):
            self.is_complete = False
            if unit.via and importers[:1] == (self.loader.own_path,):
                self._tell(BadImport(f"{code(posixpath.basename(found.path))} has a syntax error."), unit.via)
        self.all.append(unit)
        self._follow(unit, (*importers, found.path))

    def _follow(self, unit: Unit, importers: tuple[str, ...]) -> None:
        vocabulary = option(unit.tree, "tokenVocab")
        for site in [*_imports(unit.tree), *([vocabulary] if vocabulary else [])]:
            name, via, is_vocabulary = site[1].name, unit.via or site, site is vocabulary
            names = [f"{name}.g4"]
            if is_vocabulary:
                names.append(f"{name}.tokens")
            if is_vocabulary and not unit.via:  # a combined grammar `X` makes a lexer `XLexer`
                names.append(f"{name.removesuffix('Lexer')}.g4")
            try:
                found = self._find(importers, names)
                self.files.setdefault(name, found.path)
                like = Unit(unit.tree, via, unit.is_vocabulary or is_vocabulary, not is_vocabulary, name)
                self._add(found, like, importers)
            except BadImport as fault:
                if isinstance(fault, Circle):  # ANTLR reads each file once, and goes on
                    fault.severity = Severity.INFORMATION
                    if any(problem.severity is fault.severity for problem in self.problems):
                        continue
                else:
                    self.is_complete = False
                if importers[0] == self.loader.own_path:
                    self._tell(fault, via)

    def _find(self, importers: tuple[str, ...], names: list[str]) -> Found:
        folders = (posixpath.dirname(importers[-1]), *self.loader.context.import_paths)
        if found := self.loader.find(importers, folders, *names):
            return found
        raise NotFound(names[0], "beside this file")

    def _tell(self, fault: BadImport, via: tuple[int, Node]) -> None:
        span = Placed(self.all[0].tree.starts[via[0]], via[1]).span
        if all(problem.place != span for problem in self.problems):
            self.problems.append(fault.at(span))
