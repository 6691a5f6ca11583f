"""The longest run from home and back that repeats no corner, and one that repeats no street."""

import math
import random

import networkx as nx

import nx_lpig

rng = random.Random(5)
G = nx.grid_2d_graph(12, 7)
G.remove_edges_from([edge for edge in G.edges if rng.random() < 0.2])
for (i, j), corner in G.nodes(data=True):
    corner.update(name="", pos=(100 * i + 50 * rng.random(), 100 * j + 50 * rng.random()))
for u, v, street in G.edges(data=True):
    street["length"] = round(math.dist(G.nodes[u]["pos"], G.nodes[v]["pos"]))
home = (5, 3)
G.nodes[home]["name"] = "home"

options = {"weight": "length", "cycle": True, "through": [home]}
loop = nx_lpig.solve(G, fallback=True, **options)
print(f"No corner twice: {loop.weight:,} m")
print(f"No street twice: {nx_lpig.solve(G, trail=True, **options).weight:,} m")

nx_lpig.draw(G, loop).figure.savefig("loop_from_home.png", dpi=80)
