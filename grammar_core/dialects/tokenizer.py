"""What the tokenizers of the dialects share: places within a block, comments, and unclosed delimiters."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from operator import attrgetter

from grammar_core.diagnostics.causes import Unclosed
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, problem_at
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Rule
from grammar_core.syntax.nodes import Kind, Node, node_from
from grammar_core.syntax.tree import Block, Invisible


class Tokenizer(ABC):
    """Gives the tokens of one block at a time. Its methods take offsets in the text; nodes count from the block."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._last_closers: dict[str, int] = {}
        self.begin(0)

    def begin(self, base: int) -> None:
        self.base = self.offset = base
        self.saw_end = False
        """Whether an answer depended on all the rest of the text."""
        self.comments: list[Node] = []
        self.problems: list[Diagnostic] = []
        self.invisibles: set[Invisible] = set()
        """This is a set, since a reader that looks ahead meets some characters twice."""

    @property
    @abstractmethod
    def reach(self) -> int:
        """How far past the block's start it has looked."""

    def node(self, kind: Kind, start: int, end: int, name: str = "") -> Node:
        return node_from((kind, start - self.base, end - self.base, name, ()))

    def token(self, kind: Kind, start: int, name: str = "") -> Node:
        """The token from `start` to where the tokenizer now stands."""
        return self.node(kind, start, self.offset, name)

    def complain(self, start: int, end: int, cause: Cause, code: str = Code.SYNTAX_ERROR) -> None:
        self.problems.append(problem_at(start - self.base, end - self.base, cause, code))

    def note_invisible(self, offset: int, part_of: str = "") -> None:
        self.invisibles.add(Invisible(offset - self.base, part_of))

    def complain_of_unclosed(self, start: int, closer: str) -> None:
        """The opening delimiter lies between `start` and where the tokenizer stands."""
        self.complain(start, self.offset, Unclosed(self.text[start : self.offset], closer))
        self.saw_end = True

    def end_of(self, closer: str, start: int) -> int | None:
        """The offset past the next `closer`. The last closer is kept, so many unclosed comments cost one search."""
        if closer not in self._last_closers:
            self._last_closers[closer] = self.text.rfind(closer)
        if self._last_closers[closer] < start:
            self.saw_end = True
            return None
        return self.text.index(closer, start) + len(closer)

    def block(
        self, node: Node, state: Hashable, rule: Rule | None = None, uses: Iterable[str] = (), meaning: object = None
    ) -> Block:
        """The block that ends with `node`. What the tokenizer saw beyond it is the next block's."""
        comments = sorted([comment for comment in self.comments if comment.start < node.end], key=attrgetter("start"))
        problems = [problem for problem in self.problems if problem.place.start < node.end]
        if slip := self.first_slip(node):
            problems = [slip]
        text = self.text[self.base : self.base + node.end]
        unseen = tuple(sorted(met for met in self.invisibles if met.offset < node.end)) if self.invisibles else ()
        return Block(
            text, self.reach, state, node, tuple(comments), tuple(problems), rule, tuple(uses), meaning, unseen
        )

    def first_slip(self, node: Node) -> Diagnostic | None:
        """The first syntax error in a block. It causes any others, and the symbols after it may be anything."""
        if not self.problems:
            return None
        slips = (slip for slip in self.problems if slip.code == Code.SYNTAX_ERROR and not slip.only_if)
        first = min(slips, key=lambda slip: slip.place.start, default=None)
        return first if first and first.place.start < node.end else None
