"""The longest road of a board game: it may cross itself, but uses each piece once."""

import math
import random

import networkx as nx

import nx_lpig

board = nx.hexagonal_lattice_graph(3, 6)

# A player builds 45 pieces of road, each next to one that is there already.
rng, roads = random.Random(5), nx.Graph()
roads.add_node(min(board, key=lambda corner: math.dist(board.nodes[corner]["pos"], (4, 3))))
while roads.size() < 45:
    roads.add_edge(*rng.choice([edge for edge in board.edges(roads) if edge not in roads.edges]))

road = nx_lpig.solve(roads, trail=True)
simple = nx_lpig.longest_path_length(roads, fallback=True)
print(f"The longest road has {road.weight} of {roads.size()} pieces")
print(f"Without coming back to a corner it would have {simple}")

nx.set_node_attributes(roads, "", "name")  # the corners need no labels
ax = nx_lpig.draw(roads, road, pos=board.nodes(data="pos"))
ax.figure.savefig("board_game.png", dpi=80)
