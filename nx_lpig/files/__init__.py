"""Reading files. `reading` has the public functions, and runs these steps:

1. `source` gives the bytes and the text, and `formats` says which format they have.
2. That format's reader makes a table of text columns (`tables/`), or lists nodes and edges.
3. `intervals/` makes an `IntervalGraph` of a table, and `graphs/` a networkx graph of either.
4. A `document` holds the graph, and writes a path back.
"""
