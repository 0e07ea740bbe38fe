"""The most profitable open pit at each price of metal, for a made-up deposit.

A block can be mined only with the five above it, so those arcs are uncuttable. It gains
price * metal - cost. The pits grow with the price, and `breakpoints` finds where each block joins.

Usage: python nested_pits.py
"""

import matplotlib.pyplot as plt
import numpy as np

import dirmincut as dmc

z, y, x = np.mgrid[:24, :61, :81]  # z is the depth
grade = 12 * np.exp(-((x - 22 - z) ** 2 + (y - 30) ** 2) / 50 - (z - 9) ** 2 / 90)
grade += 10 * np.exp(-((x - 58) ** 2 + (y - 30) ** 2) / 45 - (z - 15) ** 2 / 20)
metal = (grade * np.random.default_rng(0).lognormal(0, 0.3, z.shape)).astype(int)
cost = 100 + 3 * z

above = (-1, 0, 0), (-1, 0, 1), (-1, 0, -1), (-1, 1, 0), (-1, -1, 0)
blocks = dmc.Grid(z.shape, dict.fromkeys(above, np.inf), directed=True)
prices = np.arange(10, 201, 10)
first = dmc.breakpoints(blocks, -cost, metal, at=prices)  # inf for what is never mined

print("price   blocks     profit")
for price in prices[3::4]:
    pit = first <= price
    print(f"{price:5} {pit.sum():8,} {(price * metal - cost)[pit].sum():10,}")

figure, axes = plt.subplots(2, figsize=(7, 4.2), layout="constrained")
figure.colorbar(axes[0].imshow(metal[:, 30], "Greys"), label="metal")
figure.colorbar(axes[1].imshow(first[:, 30]), label="price")
axes[0].set(title="A section of the deposit", xticks=[], ylabel="depth")
axes[1].set(title="The first price at which each block is mined", xticks=[], ylabel="depth")
figure.savefig("nested_pits.png", dpi=90)

assert (first[:-1] <= first[1:]).all()
for price in prices[3::4]:
    assert (dmc.best_set(blocks, price * metal - cost).mask == (first <= price)).all()
print("checked that no block goes before the one above it, and five pits against a cut for each")
