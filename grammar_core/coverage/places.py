"""Where a part is written: in the grammar's own file, in its scanner's, or in one that it imports."""

from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.model.grammar import Grammar
from grammar_core.model.sites import InLexer, InRule
from grammar_core.project.document import Document
from grammar_core.syntax.source import Source, TokenSite
from grammar_core.syntax.tree import Tree


class WrittenPlace(NamedTuple):
    path: str
    tree: Tree
    span: Span


def place_of(document: Document, site: InRule | InLexer) -> WrittenPlace | None:
    """None for what the tool's own library has, and for a token that a rule only implies or that has no pattern."""
    file = document.scanner if isinstance(site, InLexer) else document
    assert file
    source = file.source
    if source.is_here(site):
        own = isinstance(site, InRule) or source.token_sites[site.rule].is_written or _is_ignored(source, site)
        return WrittenPlace(file.path, source.tree, source.locate(site)) if own else None
    home = file.dialect.home and file.dialect.home(source, site)
    if not home:
        return None
    path, tree, block = home
    alone = Source(tree, Grammar(), [block], [], token_sites=[TokenSite(block, tree.blocks[block].node)])
    return WrittenPlace(path, tree, alone.locate(site._replace(rule=0)))


def _is_ignored(source: Source, site: InLexer) -> bool:
    """Whether a statement of its own, and no rule, has the pattern."""
    place = source.token_sites[site.rule]
    return place.node is source.tree.blocks[place.block].node and source.effects[site.rule].skipped
