"""The group with the most edges for each member, in a network with a hidden club.

A set's degrees, less the edges that leave it, count each edge within it twice. So with the degree
as the gain, the first set to pay as t rises is the densest, at t = -2 * edges / members. The later
breakpoints peel the rest of the graph into ever sparser layers.

Usage: python densest_subgraph.py [SEED]
"""

import sys

import numpy as np

import dirmincut as dmc

N, CLUB = 2000, 30

rng = np.random.default_rng(int(sys.argv[1]) if len(sys.argv) > 1 else 0)
club = rng.choice(N, CLUB, replace=False)
pairs = np.r_[rng.integers(0, N, (4 * N, 2)), rng.choice(club, (300, 2))]
u, v = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]]), axis=0).T
friends = dmc.Graph(np.r_[u, v], np.r_[v, u], 1, N)
degree = np.bincount(friends.tail, minlength=N)

density = -dmc.breakpoints(friends, degree) / 2
for level in np.unique(density)[:-4:-1]:
    print(f"A layer of {(density == level).sum():,} adds {level:.3f} edges for each member")
densest = density == density.max()
members, edges = densest.sum(), (densest[u] & densest[v]).sum()
print(f"The densest holds {densest[club].sum()} of the club's {CLUB}")

# A denser group would be worth more than 0 here, and the proof shows that none is.
scaled = friends.with_weights(members * friends.weight)
rival = dmc.best_set(scaled, members * degree - 2 * edges, certify=True)
dmc.verify(scaled, rival, epsilon=0)
assert rival.value == 0
assert np.isclose(density.max(), edges / members)
print("checked by a proof that no group is denser")
