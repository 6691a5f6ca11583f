"""The critical path of a project, and by how many days each other task may slip."""

import networkx as nx

import nx_lpig

TASKS = {  # the days that each takes, and what it waits for
    "plans": (5, []),
    "permit": (10, ["plans"]),
    "order windows": (20, ["plans"]),
    "foundation": (7, ["permit"]),
    "walls": (12, ["foundation"]),
    "roof": (6, ["walls"]),
    "wiring": (4, ["walls"]),
    "fit windows": (2, ["walls", "order windows"]),
    "plaster": (5, ["roof", "wiring", "fit windows"]),
    "garden": (8, ["roof"]),
    "paint": (4, ["plaster"]),
    "move in": (1, ["paint", "garden"]),
}
G = nx.DiGraph((before, task) for task, (_, waits) in TASKS.items() for before in waits)
days = {task: duration for task, (duration, _) in TASKS.items()}

until = nx_lpig.longest_path_lengths(G, node_weight=days, source="plans", fallback=True)
onward = nx_lpig.longest_path_lengths(G, node_weight=days, target="move in", fallback=True)
print(f"The house takes {until['move in']} days")
for task in TASKS:
    # Both lengths count the task itself.
    if slack := until["move in"] - (until[task] + onward[task] - days[task]):
        print(f"{task} has a slack of {slack}")
        G.nodes[task]["name"] = f"{task} (+{slack})"

critical = nx_lpig.longest_path(G, node_weight=days, fallback=True)
pos = nx.multipartite_layout(G, dict(enumerate(map(sorted, nx.topological_generations(G)))))
nx_lpig.draw(G, critical, pos=pos).figure.savefig("critical_path.png", dpi=80)
