"""Which backend an IntervalGraph tells networkx that it belongs to."""

import inspect

import networkx as nx
from networkx.utils.backends import backends

_DISPATCHER_DEPTH = 4  # this function, the property, a comprehension, the dispatcher


def backend_name(own_class: type) -> str:
    """``"lpig"``, except in a call that also takes an ordinary graph.

    Under its default configuration networkx refuses to mix the graphs of two backends, and has no
    hook to allow it. So for ``nx.compose(G, H)`` and the like, look at the call that it is
    dispatching, and pass as an ordinary graph, which an IntervalGraph also is.
    """
    if "lpig" not in backends:  # running from a source tree that is not installed
        return "networkx"
    frame = inspect.currentframe()
    for _ in range(_DISPATCHER_DEPTH):
        if frame is None:
            break
        if frame.f_code.co_name == "_call_if_any_backends_installed":
            for given in frame.f_locals.get("graphs_resolved", {}).values():
                for graph in given if type(given) is list else [given]:
                    if isinstance(graph, nx.Graph) and not isinstance(graph, own_class):
                        return "networkx"
        frame = frame.f_back
    return "lpig"
