"""From a table to an interval graph, and the formats that hold only intervals."""
