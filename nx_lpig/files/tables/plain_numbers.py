"""One compiled pass over a column for its commonest cells: numbers such as 42 and -0.125."""

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, full, zeros

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints

NOT_PLAIN = -1


def scan(data: bytes, starts: Ints, stops: Ints) -> tuple[IntArray, IntArray]:
    """Cell i is ``units[i] / 10**places[i]``, or its places are `NOT_PLAIN`.

    Uncompiled, no cell is plain: reading them by their shapes is then far quicker than this loop.
    """
    all_units, all_places = zeros(len(starts)), full(len(starts), NOT_PLAIN)
    units: Ints = all_units
    places: Ints = all_places
    count: Int = len(starts) if cython.compiled else 0
    roomy: Int = 10**17  # one more digit stays below 2**62
    for row in range(count):
        first: Int = starts[row]
        stop: Int = stops[row]
        is_negative: Bool = data[first] == 45  # "-"
        first += is_negative
        if not 0 < stop - first <= 40:
            continue
        value: Int = 0
        point: Int = -1
        for place in range(first, stop):
            digit: Int = data[place] - 48  # "0"
            if 0 <= digit <= 9 and value < roomy:
                value = 10 * value + digit
            elif digit == 46 - 48 and point < 0 and place < stop - 1:  # "."
                point = place
            else:
                break
        else:
            units[row] = -value if is_negative else value
            places[row] = 0 if point < 0 else stop - 1 - point
    return all_units, all_places
