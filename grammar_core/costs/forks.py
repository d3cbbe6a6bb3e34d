"""The actions that an LR parser passes over, and runs that take those too."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import TypeAlias

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.analysis.lr.automaton import State
from grammar_core.base.bits import Bits
from grammar_core.base.step_budget import StepBudget
from grammar_core.parsing.lr_machine import ERROR, SHIFT, LrMachine, LrStack

Forks: TypeAlias = dict[State, dict[int, Bits]]
"""For some states, the tokens of each action that the parser could take there, and does not."""
_MOST_STACKS = 300
"""The most stacks that a run follows for one token."""
_MOST_EMPTY_FORKS = 3
"""Empty reductions can fill a stack without end, so a stack takes only so many of those forks for one token."""


def forks_of(cells: Iterable[tuple[State, int, Bits]]) -> Forks:
    """Each cell is a state, an action and its tokens."""
    forks: Forks = {}
    for state, action, tokens in cells:
        if tokens:
            row = forks.setdefault(state, {})
            row[action] = row.get(action, 0) | tokens
    return forks


def open_forks(machine: LrMachine) -> Forks:
    """The reductions that lose the conflicts which precedence leaves open."""
    table = machine.table
    return forks_of(
        (state, production, tokens & ~machine.row(state)[production] & ~machine.row(state)[ERROR])
        for state in table.conflicted
        for production, tokens in table.decisions[state].reductions.items()
    )


def without(forks: Forks, others: Forks) -> Forks:
    return forks_of(
        (state, action, tokens & ~others.get(state, {}).get(action, 0))
        for state, row in forks.items()
        for action, tokens in row.items()
    )


class RunEnd(Enum):
    ACCEPTS = auto()
    REJECTS = auto()
    LOOPS = auto()
    FORBIDS_CHAIN = auto()
    """It rejects a chain of `%nonassoc` operators, as in `a < b < c`."""


def run_end(machine: LrMachine, sentence: Symbols, budget: StepBudget) -> RunEnd:
    """What the parser itself does with the sentence, which has no end marker."""
    if machine.cfg.grammar.generalised:  # With too many ways to follow, there is no ground to say that it rejects.
        return RunEnd.REJECTS if can_accept(machine, {}, sentence, budget) is False else RunEnd.ACCEPTS
    stack = machine.bottom
    for token in (*sentence, END):
        action = ERROR
        for move in machine.moves(stack, token):
            budget.spend()
            action, stack = move
        if action == ERROR:
            return RunEnd.FORBIDS_CHAIN if _is_chain(machine, stack.state, token) else RunEnd.REJECTS
        if action != SHIFT:
            return RunEnd.LOOPS
    return RunEnd.ACCEPTS if machine.accepts(stack.state) else RunEnd.LOOPS


def _is_chain(machine: LrMachine, state: State, token: int) -> bool:
    cfg, actions = machine.cfg, machine.table.decisions.get(state)
    rulings = actions.settled if actions else ()
    bodies = (cfg.bodies[production] for production, ruling in rulings if ruling.error >> token & 1)
    return any(len(body) > 2 and body[0] > cfg.accept and body[-1] > cfg.accept for body in bodies)


def accepts(machine: LrMachine, sentence: Symbols, budget: StepBudget) -> bool:
    return run_end(machine, sentence, budget) is RunEnd.ACCEPTS


def can_accept(machine: LrMachine, forks: Forks, sentence: Symbols, budget: StepBudget) -> bool | None:
    """Whether the parser accepts the sentence if it also takes each of `forks`. None if there are too many ways."""
    stacks, is_complete = [machine.bottom], True
    for token in (*sentence, END):
        pending, seen, shifted = [(stack, 0) for stack in stacks], set(stacks), dict[LrStack, None]()
        for stack, empty_forks in pending:
            budget.spend()
            actions = machine.actions(stack.state, token)
            if stack.state in forks:
                actions = actions + [action for action, tokens in forks[stack.state].items() if tokens >> token & 1]
            for place, action in enumerate(actions):
                if action == ERROR:
                    continue
                empties = empty_forks + (place > 0 and action != SHIFT and not machine.cfg.bodies[action])
                after = machine.pushed(stack, token) if action == SHIFT else machine.reduced(stack, action)
                if action == SHIFT and token != END:
                    shifted[after] = None
                elif action == SHIFT and machine.accepts(after.state):
                    return True
                elif len(seen) >= _MOST_STACKS or empties > _MOST_EMPTY_FORKS:
                    is_complete = False
                elif after not in seen:
                    seen.add(after)
                    pending.append((after, empties))
        if not (stacks := list(shifted)):
            break
    return False if is_complete else None
