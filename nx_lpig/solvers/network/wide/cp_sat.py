"""Hand a network to OR-Tools CP-SAT, as a circuit with a loop on each node that it skips.

A path becomes a circuit through one more node, whose arcs say where it may start and end.
"""

import math
import sys
import threading
from typing import Any, Self

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, full
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.memory import fits, require_memory
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Edges, Network

_BITS = 50  # of an objective, whose bounds come as floats
_BYTES_PER_ARC = 3000
_LARGE = 6000  # arcs, on more of which it gets less out of a core than the other methods do
_SECONDS_PER_ARC = 1e-4  # with less time than this, it gets nowhere
_SECONDS_TO_IMPORT = 2
_POLL_SECONDS, _POLLS_TO_STOP = 0.02, 10
_PARAMETERS = {
    "num_workers": 1,  # so that the same input gives the same path
    "linearization_level": 2,  # the cuts that prove a circuit's bound
    "absolute_gap_limit": 0,
    "catch_sigint_signal": False,
    # On a lone circuit these cost more than they save.
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}


def is_large(network: Network) -> bool:
    return _arc_count(network) > _LARGE


def is_worth_starting(network: Network, deadline: Deadline) -> bool:
    arcs = _arc_count(network)
    needed = _SECONDS_PER_ARC * arcs + _SECONDS_TO_IMPORT * ("ortools" not in sys.modules)
    if deadline.seconds_left() <= needed or is_large(network) or not fits(_BYTES_PER_ARC * arcs):
        return False
    try:
        return bool(_load())
    except ImportError:
        return False


class Run:
    """CP-SAT in a thread of its own, since only the caller's can see Ctrl-C. Leaving stops it.

    It ends when it has proved its answer, or that none reaches the cutoff, or after about `work`
    nanoseconds by its own count. Its `deadline` is the incumbent's, but passes when it has ended.
    """

    def __init__(
        self, network: Network, query: Query, known: Incumbent, work: float = math.inf
    ) -> None:
        self._network, self._query = network, query
        self._arcs, self._cp_model = _arcs(network, query), _load()
        require_memory(
            _BYTES_PER_ARC * len(self._arcs.tail),
            f"CP-SAT, on a part of {len(network.edges.tail):,} edges,",
            "With a time limit, solve gives a path and a bound.",
        )
        self._path, self._weight, self._bound = known.path, known.weight, known.bound
        self._cutoff, self._is_stopped = known.cutoff, False
        self._solver = self._cp_model.CpSolver()
        for name, value in {**_PARAMETERS, "max_deterministic_time": work / 1e9}.items():
            setattr(self._solver.parameters, name, value)
        self._solver.parameters.search_branching = self._cp_model.LP_SEARCH
        self.deadline = _UntilProved(known.deadline, self)

    def __enter__(self) -> Self:
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, name="cp-sat", daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        """On a large model CP-SAT can take many seconds to stop. It is then left to do so alone."""
        self._is_stopped = True
        for _ in range(_POLLS_TO_STOP):  # a stop is lost if the search has yet to begin
            self._solver.stop_search()
            if self.wait():
                break
        if self._error:
            raise self._error

    def wait(self) -> bool:
        """Whether it ends within a moment."""
        self._thread.join(_POLL_SECONDS)
        return not self._thread.is_alive()

    def offer_to(self, best: Incumbent) -> None:
        """From the caller's thread."""
        if not best.is_settled:
            bound, best.log.method = self._bound, "cp-sat"
            self._network.offer(self._path, self._query, best)
            best.tighten(max(bound, best.cutoff - 1))

    def is_proved(self) -> bool:
        return self._bound <= max(self._weight, self._cutoff - 1)

    def _run(self) -> None:
        try:
            self._solve()
        except BaseException as error:
            self._error = error

    def _solve(self) -> None:
        """Weights of more than `_BITS` bits are taken in stages, from their highest bits down.

        The bits that a stage leaves out add less than `slack` of its units. So the heaviest answer
        is within `slack` of that stage's best, and how far within is carried on to the next.
        """
        cp_model, size = self._cp_model, len(self._network)
        model = cp_model.CpModel()
        taken = [model.new_bool_var("") for _ in self._arcs.tail if not self._is_stopped]
        if self._is_stopped:
            return
        self._constrain(model, taken)
        terms, gains = (
            [*(~loop for loop in taken[:size]), *taken[size:]],
            self._arcs.weight.tolist(),
        )
        unit, slack, base = math.gcd(*gains) or 1, 2 * size + 2, 0
        gains = [gain // unit for gain in gains]
        while True:
            carried = sum(gains[len(taken) :]) * slack
            shift = max((sum(gains) + carried).bit_length() - _BITS, 0)
            objective = cp_model.LinearExpr.weighted_sum(terms, [gain >> shift for gain in gains])
            model.maximize(objective)
            best = self._maximize(
                model, taken, unit << shift, base + (slack * unit << shift) * bool(shift)
            )
            if best is None or not shift:
                return
            carry = model.new_int_var(0, slack, "")
            model.add(objective == best - slack + carry)
            base += (best - slack) * unit << shift
            gains = [gain % (1 << shift) for gain in gains[: len(taken)]] + [1 << shift]
            terms[len(taken) :] = [carry]

    def _constrain(self, model: Any, taken: list[Any]) -> None:
        network, query, size = self._network, self._query, len(self._network)
        model.add_circuit([*zip(self._arcs.tail.tolist(), self._arcs.head.tolist(), taken)])
        if query.closed:  # two nodes and one edge are a circuit, but no cycle
            model.add(
                self._cp_model.LinearExpr.sum(taken[:size]) <= size - network.fewest_nodes(query)
            )
        elif not (query.ends or network.directed):  # nor may a lone node gain its bonus twice
            for node in query.stems():
                model.add_at_most_one(taken[size + node], taken[2 * size + node])

    def _maximize(self, model: Any, taken: list[Any], unit: int, base: int) -> int | None:
        """The optimum, if it is reached. A weight is at most `base` plus the value in units."""
        cp_model, solver = self._cp_model, self._solver
        model.clear_hints()
        for literal, is_taken in zip(taken, self._arcs_of(self._path)):
            model.add_hint(literal, is_taken)

        def on_bound(bound: float) -> None:
            self._bound = min(self._bound, base + unit * math.floor(bound + 0.5))
            if self.is_proved() or self._is_stopped:
                solver.stop_search()

        def on_solution(values: Any) -> None:
            path = self._follow(np.flatnonzero(list(values)[: len(taken)]))
            if (weight := self._network.weigh(path, self._query)) > self._weight:
                self._path, self._weight = path, weight
            if self.is_proved() or self._is_stopped:
                solver.stop_search()

        class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[name-defined]
            def on_solution_callback(self) -> None:
                on_solution(self.response_proto.solution)

        if self._is_stopped:
            return None
        solver.best_bound_callback = on_bound
        status = solver.solve(model, Listener())
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
            raise RuntimeError(f"CP-SAT ended as {solver.status_name(status)}: {model.validate()}")
        if status != cp_model.OPTIMAL:
            return None
        on_bound(solver.objective_value)
        return None if self.is_proved() or self._is_stopped else round(solver.objective_value)

    def _arcs_of(self, path: IntArray) -> list[bool]:
        circuit = path if self._query.closed else np.append(path, len(self._network))
        following = arange(len(self._network) + 1)
        following[circuit] = np.roll(circuit, -1)
        is_taken: list[bool] = (following[self._arcs.tail] == self._arcs.head).tolist()
        return is_taken

    def _follow(self, chosen: IntArray) -> IntArray:
        arcs = self._arcs.among(chosen)
        following = {u: v for u, v in zip(arcs.tail.tolist(), arcs.head.tolist()) if u != v}
        circuit = [max(following)]
        while len(circuit) < len(following):
            circuit.append(following[circuit[-1]])
        return np.array(circuit if self._query.closed else circuit[1:])


class _UntilProved(Deadline):
    def __init__(self, whole: Deadline, run: Run) -> None:
        super().__init__(whole.seconds_left())
        self._whole, self._run = whole, run

    def seconds_left(self) -> float:
        return 0.0 if self._run.is_proved() else self._whole.seconds_left()


def _load() -> Any:
    try:
        from ortools.sat.python import cp_model
    except ImportError as error:
        message = (
            "proving a path in this graph needs the CP-SAT solver: pip install ortools. Without "
            "it, solve with a time limit gives the best path so far and a bound."
        )
        raise ModuleNotFoundError(message, name="ortools") from error
    return cp_model


def _arc_count(network: Network) -> int:
    return len(network.graph.targets) + 3 * len(network)


def _arcs(network: Network, query: Query) -> Edges:
    """The loops, which have their nodes' weights; the starts; the finishes; and then the edges."""
    nodes, size = arange(len(network)), len(network)
    arcs = [Edges(nodes, nodes, network.node_weight)]
    if not query.closed:
        first, last = (np.array(end or nodes) for end in (query.ends[:1], query.ends[1:]))
        arcs.append(Edges(full(len(first), size), first, query.before[first]))
        arcs.append(Edges(last, full(len(last), size), query.after[last]))
    return arcs[0].followed_by(*arcs[1:], network.entries)
