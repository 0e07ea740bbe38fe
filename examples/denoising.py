"""Total variation denoising, which removes grain and keeps edges.

It finds the 8-bit picture x with the least |x - noisy|^2 / 2 + STRENGTH * sum |x[p] - x[q]|, over
neighbours p and q. The pixels with x >= k are the best set for the gain noisy + 1/2 - k, so one
call of `breakpoints` gives all levels (Chambolle and Darbon, IJCV 2009).

Usage: python denoising.py
"""

import matplotlib.pyplot as plt
import numpy as np

import dirmincut as dmc

STRENGTH = 30

y, x = np.mgrid[:160, :200]
clean = 50 + x // 4
clean[np.hypot(y - 65, x - 65) < 42] = 200
clean[(abs(y - 105) < 32) & (abs(x - 135) < 45)] = 150
clean[(abs(y - 35) < 18) & (x > 125) & (x % 24 < 12)] = 20
noisy = np.rint(np.random.default_rng(0).normal(clean, 30)).clip(0, 255)

pixels = dmc.Grid(noisy.shape, {(0, 1): STRENGTH, (1, 0): STRENGTH})
first = dmc.breakpoints(pixels, noisy + 0.5, at=np.arange(-255, 0))  # t stands for -k
smooth = np.maximum(-first, 0)
print(
    f"The mean error falls from {abs(noisy - clean).mean():.1f} to {abs(smooth - clean).mean():.1f}"
)

figure, axes = plt.subplots(1, 2, figsize=(7, 3.1), layout="constrained")
for ax, picture, title in zip(axes, (noisy, smooth), ("Noisy", "Denoised"), strict=True):
    ax.imshow(picture, "gray", vmin=0, vmax=255)
    ax.set_title(title)
    ax.set_axis_off()
figure.savefig("denoising.jpg", dpi=90)

for level in range(15, 256, 40):
    assert ((smooth >= level) == dmc.best_set(pixels, noisy + 0.5 - level).mask).all()
print("checked seven levels against a cut for each")
