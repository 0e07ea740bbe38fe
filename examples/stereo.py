"""Depth from two views, by alpha-expansion (Boykov, Veksler and Zabih, PAMI 2001).

Each pixel gets a disparity. It pays for a poor match with the other view, and for each neighbour
that differs. A move offers one disparity, alpha, to all pixels, and the best set of them takes it.

Usage: python stereo.py
"""

import matplotlib.pyplot as plt
import numpy as np

import dirmincut as dmc

LABELS, BORDER = 10, 12
PAIRS = {(0, 1): (np.s_[:, :-1], np.s_[:, 1:]), (1, 0): (np.s_[:-1], np.s_[1:])}

# Random dots: the left view is the right one, shifted further where things are near.
rng = np.random.default_rng(0)
y, x = np.mgrid[:120, :160]
truth = 1 + np.maximum(y - 60, 0) // 15
truth[(abs(y - 55) < 35) & (abs(x - 105) < 30)] = 6
truth[np.hypot(y - 65, x - 60) < 32] = 9
right = rng.integers(0, 256, y.shape)
left = np.rint(rng.normal(right[y, x - truth], 12)).astype(int)
mismatch = np.minimum([abs(left - right[y, x - d]) for d in range(LABELS)], 40)


def energy(depth):
    borders = sum((depth[p] != depth[q]).sum() for p, q in PAIRS.values())
    return mismatch[depth, y, x].sum() + BORDER * borders


def expansion(depth, alpha):
    """The pixels that should switch to alpha. The set's value is the energy that this saves."""
    gain, links = mismatch[depth, y, x] - mismatch[alpha], {}
    for offset, (p, q) in PAIRS.items():
        # What the pair pays if neither switches, only p, or only q. If both do, it pays nothing.
        neither = BORDER * (depth[p] != depth[q])
        only_p, only_q = BORDER * (depth[q] != alpha), BORDER * (depth[p] != alpha)
        gain[p] += only_q
        gain[q] += neither - only_q
        links[offset] = np.zeros_like(gain)
        links[offset][p] = only_p + only_q - neither
    return dmc.best_set(dmc.Grid(gain.shape, links, directed=True), gain)


alone = mismatch.argmin(axis=0)
depth, savings = alone.copy(), []
while not savings or any(savings[-LABELS:]):
    for alpha in range(LABELS):
        move = expansion(depth, alpha)
        depth[move.mask] = alpha
        savings.append(move.value)
print(f"Each pixel by itself gets {(alone == truth).mean():.0%} right")
print(f"{len(savings)} moves get {(depth == truth).mean():.0%} right")

figure, axes = plt.subplots(1, 3, figsize=(9, 2.6), layout="constrained")
titles = "The left view", "Each pixel's best match", "Alpha-expansion"
for ax, picture, title in zip(axes, (left, alone, depth), titles, strict=True):
    ax.imshow(picture, "gray" if picture is left else "viridis")
    ax.set_title(title)
    ax.set_axis_off()
figure.savefig("stereo.jpg", dpi=90)

assert energy(alone) - sum(savings) == energy(depth) <= energy(truth)
print("checked that the moves saved what they claimed, and cost no more than the true depths")
