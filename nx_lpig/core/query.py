"""What a solver is asked about a graph."""

from typing import NamedTuple

from nx_lpig.core.arrays import IntArray, WeightArray, full, zeros


class Query(NamedTuple):
    """Asks for the heaviest path, or if `closed` the heaviest cycle.

    Attributes
    ----------
    before, after
        The *bonus* of starting and of finishing at each node. It stands for a way on through a part
        of the graph that has been solved and removed. Without directions the two are the same.
    ends
        The source and the target, the source alone, or neither. They have no bonus.
    method
        The caller's choice among the methods for interval graphs.
    choices
        In place of `ends`: the sources and the targets, or the sources alone. Any of each will do.
        A source then gains its `before`, whatever its sign, and no other bonus counts.
    through
        Nodes that the answer must visit. The solver for networks gets rid of these and of `choices`
        before anything else, so its methods see neither.
    trail
        Nodes may repeat, but edges may not. Only the solver for streets takes this.
    """

    before: WeightArray
    after: WeightArray
    ends: tuple[int, ...] = ()
    closed: bool = False
    method: str = "auto"
    choices: tuple[IntArray, ...] = ()
    through: tuple[int, ...] = ()
    trail: bool = False

    @staticmethod
    def on(size: int, *, closed: bool = False, method: str = "auto") -> "Query":
        """With free ends and no bonuses, in a graph of so many nodes."""
        none = zeros(size)
        return Query(none, none, (), closed, method)

    def renewed(
        self, size: int, ends: tuple[int, ...] = (), bonus: WeightArray | None = None
    ) -> "Query":
        """The same kind of question about another graph."""
        bonus = zeros(size) if bonus is None else bonus
        return Query(bonus, bonus, ends, self.closed, self.method)

    def between(self, sides: list[IntArray]) -> "Query":
        """With these sources and targets, as `ends` if there is just one of each."""
        if all(len(side) == 1 for side in sides):
            return self._replace(ends=tuple(side.item() for side in sides))
        return self._replace(choices=tuple(sides))

    @property
    def free_ends(self) -> int:
        return 0 if self.closed else 2 - len(self.ends)

    def end_sets(self) -> tuple[IntArray, ...]:
        """The `choices`, or the `ends` as such."""
        return self.choices or tuple(full(1, end) for end in self.ends)

    def stems(self) -> list[int]:
        """The nodes at which an undirected path must end, and then those where it gains by that."""
        return [*self.ends, *self.after.nonzero()[0].tolist()]

    def most_bonus(self, directed: bool = False) -> int:
        """What the free ends can gain. Without directions, one node cannot be both."""
        if directed:
            return sum(int(side.max()) for side in (self.after, self.before)[: self.free_ends])
        return sum(sorted(self.after[self.after.nonzero()].tolist())[::-1][: self.free_ends])
