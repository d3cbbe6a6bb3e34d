"""Deals out steps to the searches of one run, so that many hard conflicts take little longer than one."""

_LEAST_SHARE = 100
"""Every search gets this fraction of the limit, which is enough for nearly all that succeed."""


class Allowance:
    """Each search may take half of the steps that are left. An easy one takes from nobody."""

    def __init__(self, limit: int, total: int) -> None:
        """`limit` is for one search, and `total` for all."""
        self._limit, self._left = limit, total
        self._least = max(limit // _LEAST_SHARE, 1)

    @property
    def steps(self) -> int:
        """What the next search may take."""
        return min(max(self._left // 2, self._least), self._limit)

    def charge(self, steps: int) -> None:
        self._left -= max(steps - self._least, 0)
