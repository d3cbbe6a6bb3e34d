"""When a `%%`, a `%{` or a `{` is lost, flex misreads what follows. This reports the cause, and hides those errors."""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.lines import line_end, line_start
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, problem_at
from grammar_core.dialects.lex.blocks import LexSection
from grammar_core.dialects.lex.causes import LexSlip
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.diagnostics import doubt
from grammar_core.syntax.nodes import Kind, Placed
from grammar_core.syntax.tree import Block, Tree

_RULE = re.compile(r"""["\[<.\\^(]|\{\w""")
_C = re.compile(r"(?:#\s*\w+|static|void|int|char|extern|struct|typedef|const|unsigned|bool)\b(?!\s+(?:\{|return))")
_SURELY_C = re.compile(r"#\s*(?:include|define)\b|[\w\s*]+\([^()]*\)\s*\{")
_BARE_BRACE = re.compile(r"[\r\n][ \t]*+\{\s")
_LATE_ACTION = "An action must start on the line of its pattern. Here `{` opens a group of rules."


def without_echoes(tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    problems = sorted(problems, key=lambda problem: problem.place)
    for merge in (_before_stray_code_end, _after_lost_separator, _after_late_actions, _in_one_action, _after_an_error):
        problems = merge(tree, problems)
    return problems


def _errors(problems: list[Diagnostic]) -> list[Diagnostic]:
    return [problem for problem in problems if problem.code == Code.SYNTAX_ERROR]


def _merged(problems: list[Diagnostic], within: Span, span: Span, cause: Cause) -> list[Diagnostic]:
    before = [problem for problem in problems if problem.place.start < within.start]
    after = [problem for problem in problems if problem.place.start >= within.end]
    return [*before, problem_at(*span, cause), *after]


def _after_late_actions(tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    """Reports an action that starts on the line below its pattern. flex refuses it only if its lines are no rules."""
    kept: list[Diagnostic] = []
    pending = problems[::-1]
    for opener, end in _bare_scopes(tree) if _BARE_BRACE.search(tree.text) else ():
        while pending and pending[-1].place.start < opener.span.start:
            kept.append(pending.pop())
        inside = []
        while pending and pending[-1].place.start < end:
            inside.append(pending.pop())
        before = tree.blocks[tree.index_at(opener.base) - 1].node
        if _errors(inside):
            inside = [problem_at(*opener.span, _LATE_ACTION)]
        elif before.kind is Kind.TOKEN_RULE and before.children[-1].kind is Kind.PATTERN:
            kept.append(doubt(_LATE_ACTION, opener.span))
        kept += inside
    return kept + pending[::-1]


def _bare_scopes(tree: Tree) -> Iterator[tuple[Placed, int]]:
    """The outermost scopes that name no condition, each with its end."""
    opener, depth = None, 0
    for base, block in tree.placed():
        if block.node.kind is not Kind.SCOPE:
            continue
        if opener:
            depth += 1 if block.node.name == "{" else -1
            if not depth:
                yield opener, base + block.node.end
                opener = None
        elif block.node.children[0].name == "{":
            opener, depth = Placed(base, block.node), 1
    if opener:
        yield opener, len(tree.text)


def _before_stray_code_end(tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    for error in _errors(problems):
        if tree.block_at(error.place.start).text.lstrip().startswith("%}"):
            index = tree.index_at(error.place.start)
            while index and tree.blocks[index - 1].node.name not in ("%{", "%option", "%x", "%s"):
                if tree.blocks[index - 1].node.kind is Kind.SEPARATOR:
                    break
                index -= 1
            within = Span(tree.starts[index], error.place.end)
            return _merged(problems, within, error.place, "This `%}` closes nothing: `%{` is missing before the code.")
    return problems


def _after_lost_separator(tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    errors = _errors(problems)
    if not errors and tree.blocks and tree.blocks[-1].state is not LexSection.DEFINITIONS:
        return problems
    separators = [base + block.node.start for base, block in tree.placed() if block.node.kind is Kind.SEPARATOR]
    if len(separators) > 1 or not (end := len(tree.text.rstrip())):
        return problems
    early = [error for error in errors if tree.block_at(error.place.start).state is LexSection.DEFINITIONS]
    stray = [problem for problem in early if tree.block_at(problem.place.start).node.kind is Kind.ERROR]
    rules = [problem for problem in stray if _RULE.match(tree.text, problem.place.start)]
    if rules and (len(errors) > 1 or not separators):
        return _merged(problems, Span(rules[0].place.start, end), rules[0].place, LexSlip.RULE_TOO_EARLY)
    if not separators and not errors:
        message = "A scanner needs a line with `%%` before its rules."
        return _merged(problems, Span(end, end), Span(end - 1, end), message)
    late = errors[len(early) :]
    for index, (base, block) in enumerate(tree.placed()) if late else ():
        start = base + block.node.start
        if block.state is LexSection.RULES and not _margin(block) and _C.match(tree.text, start):
            while tree.blocks[index - 1].node.kind is Kind.CODE:
                index -= 1
            is_code = start <= late[-1].place.start or _SURELY_C.match(tree.text, start)
            if tree.starts[index] <= late[0].place.start and is_code:
                line = Span(start, line_end(tree.text, start))
                return _merged(problems, Span(tree.starts[index], end), line, LexSlip.CODE_TOO_EARLY)
            break
    return problems


def _in_one_action(tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    """After a fault, the lines of its action are read as rules, and their last `}` closes too much."""
    kept: list[Diagnostic] = []
    echoes_end, is_broken = 0, False
    for problem in problems:
        block = tree.block_at(problem.place.start)
        if problem.place.start < echoes_end or (is_broken and block.node.name == "}"):
            continue
        kept.append(problem)
        if problem.code == Code.SYNTAX_ERROR and block.state is LexSection.RULES:
            echoes_end, is_broken = _end_of_action(tree, tree.index_at(problem.place.start)), True
        elif block.node.kind is Kind.ERROR:
            echoes_end = _end_of_stray_lines(tree, tree.index_at(problem.place.start))
    return kept


def _after_an_error(tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    """Hides most warnings after an error. They depend on the open scopes, which are only guessed from there on."""
    start = min((error.place.start for error in _errors(problems)), default=len(tree.text))
    doubtful = (Code.BAD_DECLARATION, Code.DOUBTFUL_NOTATION)
    return [
        problem
        for problem in problems
        if problem.place.start <= start or problem.severity is Severity.ERROR or problem.code not in doubtful
    ]


def _end_of_stray_lines(tree: Tree, index: int) -> int:
    while index < len(tree.blocks) and tree.blocks[index].node.kind in (Kind.ERROR, Kind.CODE):
        index += 1
    return tree.starts[index]


def _end_of_action(tree: Tree, index: int) -> int:
    """The end of a broken rule's action, which takes all the lines that are indented further than that rule."""
    depth = _margin(tree.blocks[index])
    for earlier in reversed(tree.blocks[max(index - 50, 0) : index]):
        if _margin(earlier) < depth:
            depth = _margin(earlier) if earlier.node.kind is Kind.TOKEN_RULE else depth
            break
    index += 1
    while index < len(tree.blocks) and _margin(tree.blocks[index]) > depth:
        index += 1
    return tree.starts[index]


def _margin(block: Block) -> int:
    return len(block.text[line_start(block.text, block.node.start) : block.node.start].expandtabs())
