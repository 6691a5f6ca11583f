"""The questions with many answers: all paths in order, and a length for each node."""

from collections.abc import Hashable, Iterator

import numpy as np

from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.weights import Number
from nx_lpig.errors import InvalidInputError
from nx_lpig.question.ends import End, Ends
from nx_lpig.question.question import Question
from nx_lpig.recognition.recognize import named


class ManyQuestion(Question):
    """As in `Question`, the solver for networks is imported only when it is needed."""

    def ranking(self, source: End, target: End) -> Iterator[Incumbent]:
        """Each path as a settled search. Bad ends are refused at once."""
        from nx_lpig.solvers.network.ranking import ranked_paths

        ends, is_directed = Ends.read(self.graph, source, target), self.graph.is_directed()
        query, network = ends.added_to(Query.on(len(self.nodes)), self.nodes), self._network()
        network = network.with_node_weights(network.node_weight.copy())  # it may be the caller's
        network = network.reversed() if ends.is_backwards else network
        self._deadline.pause()

        def searches() -> Iterator[Incumbent]:
            self._deadline.resume()
            best = None
            for weight, path in ranked_paths(network, query, self._deadline):
                best = Incumbent(self._floor, log=self._log)
                best.offer(np.flip(path) if ends.is_backwards else path, weight)
                best.settle()
                self._deadline.pause()
                yield best
                self._deadline.resume()
            if best is None and any(ends):
                raise ends.refusal("path", is_directed)

        return searches()

    def lengths(self, source: End, target: End) -> dict[Hashable, Number]:
        from nx_lpig.solvers.network.lengths import lengths_to_each

        ends = Ends.read(self.graph, source, target)
        if ends.sources and ends.targets:
            raise InvalidInputError(
                "source does not go with target here, since one end must vary. For the length "
                "between them, call longest_path_length"
            )
        if not self.nodes:
            return {}
        query = ends.added_to(Query.on(len(self.nodes)), self.nodes)
        network = self._network() if ends.sources else self._network().reversed()
        nodes, found = lengths_to_each(network, query, self._deadline)
        if self.weights is None:
            surplus = self._counts_nodes  # then a length is one less
            return dict(zip(named(self.nodes, nodes), [units - surplus for units in found]))
        lengths = self.weights.totals([units - self._surplus for units in found])
        return dict(zip(named(self.nodes, nodes), lengths))
