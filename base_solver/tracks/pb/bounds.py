"""What is known about the optimum. The searches share it, and each narrows it from one side."""

from __future__ import annotations

from collections.abc import Callable

from .problem import Model


class Bounds:
    """A model is *wanted* if it costs less than `upper`. None of those costs less than `lower`."""

    def __init__(
        self,
        lower: int,
        upper: int,
        cost_of: Callable[[Model], int],
        on_better: Callable[[int, Model], None],
    ) -> None:
        self.lower, self.upper = lower, upper
        self.cost_of, self.on_better = cost_of, on_better
        self.best: Model = []

    @property
    def room(self) -> int:
        """How much more than `lower` a wanted model may cost."""
        return self.upper - 1 - self.lower

    @property
    def have_met(self) -> bool:
        return self.lower >= self.upper

    def offer(self, model: Model) -> None:
        if (cost := self.cost_of(model)) < self.upper:
            self.on_better(cost, model)
            self.upper, self.best = cost, model

    def close(self) -> None:
        """No wanted model is left."""
        self.lower = max(self.lower, self.upper)
