"""`--verify`: put the path that will be printed before the checker."""

import math
from fractions import Fraction
from typing import NamedTuple

from nx_lpig.certificates import certificate_for, verify
from nx_lpig.core.solution import Solution
from nx_lpig.core.weights import Number
from nx_lpig.files.document import Document
from nx_lpig.intervals.columns import as_list
from nx_lpig.question.question import Question
from nx_lpig.question.weighing import weight_column


class Verdict(NamedTuple):
    bound: Number  # the checker's
    is_met: bool


def check(document: Document, question: Question, solution: Solution) -> Verdict:
    weight = _exact_weight(document, solution)
    units = weight if question.weights is None else weight / question.weights.unit
    certificate = certificate_for(question, solution.path, int(units))
    bound = verify(document.graph, certificate, node_weight=document.node_weight)
    if bound == weight:
        return Verdict(solution.weight, is_met=True)
    if isinstance(bound, Fraction):  # as for float weights; JSON has no way to write it
        bound = math.nextafter(float(bound), math.inf)
    return Verdict(bound, is_met=False)


def _exact_weight(document: Document, solution: Solution) -> Fraction | int:
    """Added up afresh, since the solver's total is its own word, and may be rounded."""
    nodes = list(document.graph)
    if (column := weight_column(document.graph, nodes, document.node_weight)) is None:
        return len(solution.path)
    weights = dict(zip(nodes, as_list(column)))
    return sum(Fraction(weights[node]) for node in solution.path)
