"""Other exact solvers. Each takes a graph on 0..n-1 and gives the nodes on a longest path."""

import importlib
import importlib.util
import time

from tests.benchmarks.measure import capped

CAP = 20


def cp_sat(cp_model, graph):
    """A circuit through a dummy node, with a self-loop on each node that the path skips."""
    model, dummy = cp_model.CpModel(), len(graph)
    skipped = [model.new_bool_var("") for _ in graph]
    links = [*graph.edges, *((dummy, node) for node in graph)]
    arcs = [(*arc, model.new_bool_var("")) for u, v in links for arc in ((u, v), (v, u))]
    model.add_circuit(arcs + [(node, node, skipped[node]) for node in graph])
    model.minimize(sum(skipped))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    assert solver.solve(model) == cp_model.OPTIMAL
    return len(graph) - round(solver.objective_value)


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


def peer_seconds(peer, graph, expected):
    """The time to prove the `expected` answer, or None past the cap. Importing is not counted."""
    module_name, solve = PEERS[peer]
    module = importlib.import_module(module_name)

    def run():
        start = time.perf_counter()
        return solve(module, graph), time.perf_counter() - start

    if (result := capped(CAP, run)) is None:
        return None
    assert result[0] == expected, f"{peer} finds {result[0]} nodes, and nx_lpig {expected}"
    return result[1]
