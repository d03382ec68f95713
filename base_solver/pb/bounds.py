"""What is known about the optimum. Both searches read it, and each narrows it from one side."""

from __future__ import annotations

from collections.abc import Callable

from .problem import Model


class Bounds:
    """No model costs less than `lower`, and only those that cost less than `upper` are wanted."""

    def __init__(self, lower: int, upper: int, judge: Callable[[Model, int], int]) -> None:
        """`judge` takes a model and `upper`, and returns the new `upper`."""
        self.lower, self.upper, self.judge = lower, upper, judge
        self.best: Model = []

    def offer(self, model: Model) -> None:
        upper = self.judge(model, self.upper)
        if upper < self.upper:
            self.upper, self.best = upper, model

    @property
    def room(self) -> int:
        """How much more than `lower` a wanted model may cost. Negative once there is none."""
        return self.upper - 1 - self.lower

    def close(self) -> None:
        """No wanted model exists."""
        self.lower = max(self.lower, self.upper)
