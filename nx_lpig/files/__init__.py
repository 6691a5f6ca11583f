"""Reading files. `reading` runs the stages in this order:

1. `archives` and `text` give the bytes, and `registry` says which of the `formats` they have.
2. That format's module makes a `sheet` of text columns, or a `network` that lists its edges.
3. `columns` finds the header, and which column serves for what.
4. `ends` and `rows` parse those columns with `values`, check the rows, and build the graph.
5. A `document` holds the graph, quotes the file for the command, and writes a path back.
"""
