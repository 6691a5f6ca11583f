"""Other exact solvers. Each takes a graph on 0..n-1 and gives the nodes on a longest path."""

import importlib
import importlib.util
import time

from tests.benchmarks.measure import capped

CAP = 20


def cp_sat(cp_model, graph, weight=None, source=None, target=None, watch=None):
    """A circuit through a dummy node, with a self-loop on each node that the path skips.

    With `weight`, it gives the sum of that attribute of the edges. `watch` is called with 0 and
    each better weight, and with 1 and each better bound.
    """
    model, dummy = cp_model.CpModel(), len(graph)
    skipped = [model.new_bool_var("") for _ in graph]
    links = [(u, v) for u in graph for v in graph[u]]
    ends = [(dummy, node) for node in graph if source in (None, node)]
    ends += [(node, dummy) for node in graph if target in (None, node)]
    arcs = [(*arc, model.new_bool_var("")) for arc in links + ends]
    model.add_circuit(arcs + [(node, node, skipped[node]) for node in graph])
    if weight is None:
        model.minimize(sum(skipped))
    else:
        model.maximize(sum(graph[u][v][weight] * taken for u, v, taken in arcs[: len(links)]))
    optimum = _optimum(cp_model, model, watch)
    return round(optimum if weight else len(graph) - optimum)


def cp_sat_trail(cp_model, graph):
    """A circuit through a dummy and the steps of a trail. Of a street's arcs, it takes one at most.

    `graph` is a MultiDiGraph whose arcs have a "weight", and a "street" that opposite ones share.
    """
    model, arcs = cp_model.CpModel(), list(graph.edges(data=True))
    taken, leaving, streets = [model.new_bool_var("") for _ in arcs], {}, {}
    for i, (tail, _, data) in enumerate(arcs):
        leaving.setdefault(tail, []).append(i)
        streets.setdefault(data["street"], []).append(taken[i])
    turns = [
        (i, j)
        for i, (_, head, data) in enumerate(arcs)
        for j in leaving.get(head, ())
        if arcs[j][2]["street"] != data["street"]
    ]
    turns += [pair for i in range(len(arcs)) for pair in ((len(arcs), i), (i, len(arcs)))]
    skips = [(i, i, ~arc) for i, arc in enumerate(taken)]
    model.add_circuit([(*turn, model.new_bool_var("")) for turn in turns] + skips)
    for street in streets.values():
        model.add_at_most_one(street)
    model.maximize(sum(data["weight"] * arc for (*_, data), arc in zip(arcs, taken)))
    return round(_optimum(cp_model, model))


def _optimum(cp_model, model, watch=None):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            watch(0, self.objective_value)

    if watch:
        solver.best_bound_callback = lambda bound: watch(1, bound)
    assert solver.solve(model, Listener() if watch else None) == cp_model.OPTIMAL
    return solver.objective_value


def sagemath(sage, graph):
    return sage.Graph([list(graph), list(graph.edges)]).longest_path().order()


def rustworkx(rx, graph):
    return len(rx.longest_simple_path(rx.networkx_converter(graph)))


PEERS = {
    "CP-SAT": ("ortools.sat.python.cp_model", cp_sat),
    "SageMath": ("sage.all__sagemath_graphs", sagemath),
    "rustworkx": ("rustworkx", rustworkx),
}


def installed():
    return [peer for peer in PEERS if importlib.util.find_spec(PEERS[peer][0].partition(".")[0])]


def peer_seconds(peer, graph, expected, model=None, **options):
    """The time to prove the `expected` answer, or None past the cap. Importing is not counted."""
    module_name, solve = PEERS[peer]
    module = importlib.import_module(module_name)

    def run():
        start = time.perf_counter()
        return (model or solve)(module, graph, **options), time.perf_counter() - start

    if (result := capped(CAP, run)) is None:
        return None
    assert result[0] == expected, f"{peer} finds {result[0]}, and nx_lpig {expected}"
    return result[1]
