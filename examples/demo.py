"""Where is a network of one-way links weakest?"""

import dirmincut as dmc

links = [  # from, to, Gbit/s
    ("Oslo", "Bergen", 40),
    ("Bergen", "Tromso", 30),
    ("Tromso", "Oslo", 40),
    ("Lyon", "Paris", 50),
    ("Paris", "Nice", 35),
    ("Nice", "Lyon", 45),
    ("Oslo", "Paris", 25),
    ("Paris", "Oslo", 8),
    ("Lyon", "Bergen", 6),
]
cities = sorted({city for link in links for city in link[:2]})
graph = dmc.Graph(
    [cities.index(tail) for tail, _, _ in links],
    [cities.index(head) for _, head, _ in links],
    [rate for _, _, rate in links],
    labels=cities,
)

cut = dmc.min_cut(graph, certify=True)
print(f"Minimum cut: {cut.value} Gbit/s, from {cut.source_side} to {cut.sink_side}")
for (tail, head), rate in zip(cut.edges, graph.weight[cut.arcs], strict=True):
    print(f"  {tail} -> {head}: {rate}")
dmc.verify(graph, cut)
print("Verified: no lighter cut exists.")
