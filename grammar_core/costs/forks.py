"""The actions that an LR parser passes over, and runs that take those too."""

from collections.abc import Iterable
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


def accepts(machine: LrMachine, sentence: Symbols, budget: StepBudget) -> bool:
    """Whether the parser itself accepts the sentence, which has no end marker."""
    stack = machine.bottom
    for token in (*sentence, END):
        action = ERROR
        for action, stack in machine.moves(stack, token):  # noqa: B007, B020
            budget.spend()
        if action != SHIFT:
            return False
    return machine.accepts(stack.state)


def can_accept(machine: LrMachine, forks: Forks, sentence: Symbols, budget: StepBudget) -> bool | None:
    """Whether the parser accepts the sentence if it also takes each of `forks`. None if there are too many ways."""
    stacks, is_complete = [machine.bottom], True
    for token in (*sentence, END):
        pending, seen, shifted = stacks, set(stacks), dict[LrStack, None]()
        for stack in pending:
            budget.spend()
            actions = machine.actions(stack.state, token)
            if stack.state in forks:
                actions = actions + [action for action, tokens in forks[stack.state].items() if tokens >> token & 1]
            for action in actions:
                if action == ERROR:
                    continue
                after = machine.pushed(stack, token) if action == SHIFT else machine.reduced(stack, action)
                if action == SHIFT and token != END:
                    shifted[after] = None
                elif action == SHIFT and machine.accepts(after.state):
                    return True
                elif len(seen) >= _MOST_STACKS:
                    is_complete = False
                elif after not in seen:
                    seen.add(after)
                    pending.append(after)
        if not (stacks := list(shifted)):
            break
    return False if is_complete else None
