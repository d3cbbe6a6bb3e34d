"""The abstract syntax tree of a parse: operators and keywords are its inner nodes, and values its leaves.

A tail such as `E' → + T E' | ε`, and a repetition such as `T { + T }`, stand for left recursion. So each round of them
takes what came before it as its left operand, and `a - b - c` is `(a - b) - c` as it is under `E → E - T`.
"""

from typing import NamedTuple

from grammar_core.model.grammar import Grammar
from grammar_core.parsing.token_roles import TokenRole, TokenRoles, spelling_of
from grammar_core.parsing.trees import ParseTree

_ASSIGNMENTS = ("=", ":=", "←", "<-")
_OPERAND_ENDS = (TokenRole.VALUE, TokenRole.CLOSING)
_NESTING = {TokenRole.OPENING: 1, TokenRole.CLOSING: -1}


class _Piece(NamedTuple):
    """A token or an operand among the children of a node. A subtree has the role of a value."""

    role: TokenRole
    node: ParseTree
    begins_round: bool = False
    """Whether a round of a tail or of a repetition begins here."""


def abstract_tree(root: ParseTree, grammar: Grammar) -> ParseTree:
    roles = TokenRoles(grammar, root)
    nodes, sequences = [root], []
    for node in nodes:
        sequences.append(_sequence(node, roles))
        nodes += [piece.node for piece in sequences[-1] if piece.node.children is not None]
    built: dict[int, ParseTree | None] = {}
    for node, sequence in zip(reversed(nodes), reversed(sequences), strict=True):
        pieces = []
        for piece in sequence:
            own = piece.node
            tree = own._replace(symbol=spelling_of(own), text="") if own.children is None else built[id(own)]
            if tree:
                pieces.append(piece._replace(node=tree))
        is_list = sum(piece.node.symbol == node.symbol for piece in sequence) == 1
        built[id(node)] = _joined(node, _folded(node, pieces), is_list and _continues_list(node, sequence))
    return built[id(root)] or ParseTree("ε", None)


def _sequence(node: ParseTree, roles: TokenRoles) -> list[_Piece]:
    """The children of a node, with each tail replaced by that tail's children."""
    sequence: list[_Piece] = []
    pending = [(child, node.symbol) for child in reversed(node.children or ())]
    begins_round = False
    while pending:
        child, parent = pending.pop()
        follows_operand = bool(sequence) and sequence[-1].role in _OPERAND_ENDS
        follows_operator = bool(sequence) and sequence[-1].role is TokenRole.OPERATOR
        if child.children == []:
            continue
        begins_round = begins_round or child.symbol in roles.repeated_in(parent)
        if child.children is None:
            sequence.append(_Piece(roles.of(child), child, begins_round))
        elif not follows_operator and (operator := roles.operator_in(child)):
            sequence.append(_Piece(TokenRole.OPERATOR, operator, begins_round))
        elif (
            child.symbol != node.symbol and roles.is_tail(child.symbol) and (follows_operand or parent == child.symbol)
        ):
            begins_round = begins_round or roles.recurs(child.symbol)
            pending += [(inner, child.symbol) for inner in reversed(child.children)]
            continue
        else:
            sequence.append(_Piece(TokenRole.VALUE, child))
        begins_round = False
    return sequence


def _continues_list(node: ParseTree, sequence: list[_Piece]) -> bool:
    """Whether the node's rule recurs at one end, with nothing but separators between the items."""
    ends = [piece for piece in sequence if piece.role is not TokenRole.SEPARATOR]
    return bool(ends) and node.symbol in (ends[0].node.symbol, ends[-1].node.symbol)


def _folded(node: ParseTree, pieces: list[_Piece]) -> list[_Piece]:
    """Each round becomes one operand, together with what stands to its left."""
    done: list[_Piece] = []
    place = 0
    while place < len(pieces):
        piece, end = pieces[place], place + 1
        takes_left = piece.begins_round and piece.role in (TokenRole.OPERATOR, TokenRole.OPENING, TokenRole.KEYWORD)
        if takes_left and done and done[-1].role in _OPERAND_ENDS:
            start, end = _operand_start(done), _round_end(pieces, place)
            left = _joined(node, done[start:])
            whole = left and _joined(node, [_Piece(TokenRole.VALUE, left), *pieces[place:end]])
            assert whole
            done[start:] = [_Piece(TokenRole.VALUE, whole)]
        else:
            done.append(piece)
        place = end
    return done


def _operand_start(pieces: list[_Piece]) -> int:
    """The left operand goes back to a keyword, an assignment, a separator, or a bracket that is still open."""
    depth = 0
    for place in reversed(range(len(pieces))):
        role, node, _ = pieces[place]
        is_boundary = role in (TokenRole.KEYWORD, TokenRole.SEPARATOR, TokenRole.OPENING)
        if not depth and (is_boundary or (role is TokenRole.OPERATOR and node.symbol in _ASSIGNMENTS)):
            return place + 1
        depth -= _NESTING.get(role, 0)
    return 0


def _round_end(pieces: list[_Piece], start: int) -> int:
    """A round ends at the next round, or at a separator or a closing bracket that is not its own."""
    depth = 0
    for place in range(start, len(pieces)):
        role, _, begins_round = pieces[place]
        is_boundary = begins_round or role in (TokenRole.SEPARATOR, TokenRole.CLOSING)
        if not depth and place > start and is_boundary:
            return place
        depth += _NESTING.get(role, 0)
    return len(pieces)


def _joined(node: ParseTree, pieces: list[_Piece], is_list: bool = False) -> ParseTree | None:
    """Makes one node of the pieces. The node is named by their operators and keywords, or else by its rule."""
    operands = [piece.node for piece in pieces if piece.role is TokenRole.VALUE]
    marks = [piece for piece in pieces if piece.role not in (TokenRole.VALUE, TokenRole.SEPARATOR)]
    words = [piece.node.symbol for piece in marks]
    is_grouping = words == ["(", ")"] and len(operands) == 1 and (pieces[0], pieces[-1]) == (marks[0], marks[1])
    if is_grouping or (not marks and len(operands) == 1):
        return operands[0]
    if not marks and not operands:
        return None
    if any(piece.role is TokenRole.KEYWORD for piece in marks):
        words = [word for word in words if word not in ("(", ")")]
    if is_list and not marks:
        operands = [
            item for operand in operands for item in ((operand.symbol == node.symbol and operand.children) or [operand])
        ]
    start, end = pieces[0].node.start, pieces[-1].node.end
    return ParseTree(" ".join(words) or node.symbol, operands or None, "", node.step, start, end)
