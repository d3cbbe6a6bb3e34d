"""Tells whether a deterministic stack machine that reads no input will go on for ever."""

from collections.abc import Hashable

from grammar_core.base.budget import LimitExceeded, Limits, checkpoint


class LoopWatch:
    """The machine loops exactly if the same top comes back, and the stack has not been lower in between.

    The machine has then seen nothing below that top, so it must do the same again. A run that ends can still take
    exponential time, so the steps are bounded. A step that makes the stack lower than ever before is not counted.
    """

    def __init__(self, limits: Limits | None) -> None:
        """Without `limits`, the caller must bound the steps."""
        self._heights: dict[Hashable, int] = {}
        """The tops that the stack has not gone below since, the lowest first."""
        self._most, self._steps = limits and limits.parse_steps, 0

    def repeats(self, top: Hashable, height: int) -> bool:
        """To be called after each step. `top` is all that the next step depends on. Raises `LimitExceeded`."""
        checkpoint()
        heights = self._heights
        while heights:
            last, its_height = heights.popitem()
            if its_height <= height:
                heights[last] = its_height
                self._steps += 1
                break
        if top in heights:
            return True
        if self._most is not None and self._steps > self._most:
            raise LimitExceeded(f"It takes more than {self._most:,} steps to get past one place", "parse_steps")
        heights[top] = height
        return False
