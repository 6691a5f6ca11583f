"""Files that list their edges: what a reader finds in one, and the graph that is made of it."""
