"""Tables for `best_set`, `SetSolver` and `breakpoints`. Each time is from arrays to the answer."""

import math
import statistics
from functools import partial

import gain_jobs as jobs
import measuring
import numpy as np
from measuring import figure, ms, race, ratio_table, real_graphs, table, time_and_memory, timed
from scipy import ndimage

import dirmincut as dmc

PRICE = 50  # of the single pits
STROKES = 20
DENOISINGS = {"camera": 15, "moon": 30, "brick": 10}  # each picture's strength
RATIOS = ["Ours, ms", "Peer, ms", "Ours, MB", "Peer, MB", "Times faster", "Share of its memory"]


# Each job as a user would write it


def segment(gain, links):
    return dmc.best_set(dmc.Grid(gain.shape, links), gain).mask


def slopes(mine):
    return dmc.Grid(mine.shape, dict.fromkeys(mine.offsets, np.inf), directed=True)


def pit(mine, gain):
    return dmc.best_set(slopes(mine), gain).mask


def closure(tail, head, gain):
    return dmc.best_set(dmc.Graph(tail, head, np.inf, gain.size), gain).mask


def nested_pits(mine):
    return dmc.breakpoints(slopes(mine), -mine.cost, mine.metal, at=mine.PRICES)


def denoise(image, strength):
    """The pixels of level k or more are the best set for the gain image + 1/2 - k."""
    grid = dmc.Grid(image.shape, dict.fromkeys(jobs.neighbours(image.ndim, False), strength))
    return np.maximum(-dmc.breakpoints(grid, image + 0.5, at=np.arange(-255, 0)), 0)


def densities(tail, head, degree):
    return dmc.breakpoints(dmc.Graph(np.r_[tail, head], np.r_[head, tail], 1, len(degree)), degree)


def paint(solver, shape, pixels, amount):
    solver.add_gain(np.unravel_index(pixels, shape), amount)
    return solver.solve().mask


def paint_in_pymaxflow(solver, pixels, amount):
    solver.add_gain(pixels, amount)
    return solver.solve()


# Measuring


def some(cases):
    """A smoke test takes only the first."""
    return list(cases)[: None if measuring.shrink == 1 else 1]


def first_run(job):
    """Its answer, seconds and peak bytes."""
    answers = []
    seconds, peak = time_and_memory(timed(lambda: answers.append(job())))
    return answers[0], seconds, max(peak, 1)


def contest(name, n, score, ours, *peers):
    """A row against the fastest peer. `score` must be the same for all their answers."""
    runs = [first_run(job) for job in (ours, *peers)]
    answers, seconds, peaks = zip(*runs, strict=True)
    seconds = np.array(seconds)
    for answer in answers[1:]:
        np.testing.assert_allclose(score(answers[0]), score(answer), 1e-9, err_msg=name)
    quick = np.flatnonzero(seconds < 1)
    again = race(*(timed((ours, *peers)[i]) for i in quick), seconds=0.5, agree=False)
    seconds[quick] = np.minimum(seconds[quick], again)
    best = 1 + int(np.argmin(seconds[1:]))
    cells = [name, f"{n:,}", ms(seconds[0]), ms(seconds[best])]
    cells += [figure(peaks[0] / 1e6), figure(peaks[best] / 1e6)]
    return cells, [seconds[best] / seconds[0], peaks[0] / peaks[best]]


def segmentations():
    rows = []
    for name, make in some(jobs.SEGMENTATIONS.items()):
        gain, links = make()
        score = partial(jobs.worth, gain=gain, links=links)
        peer = partial(lambda *arrays: jobs.PyMaxflowGrid(*arrays).solve(), gain, links)
        rows.append(contest(f"`{name}`", gain.size, score, partial(segment, gain, links), peer))
    return ratio_table(["Picture", "Pixels", *RATIOS], rows)


def brush_strokes():
    rows = []
    for name, make in some(jobs.SEGMENTATIONS.items()):
        gain, links = make()
        ours = dmc.SetSolver(dmc.Grid(gain.shape, links), gain)
        peer, times = jobs.PyMaxflowGrid(gain, links), []
        ours.solve()
        peer.solve()
        for pixels, amount in jobs.brush_strokes(gain.shape, STROKES):
            masks, seconds = zip(
                timed(paint, ours, gain.shape, pixels, amount)(),
                timed(paint_in_pymaxflow, peer, pixels, amount)(),
                strict=True,
            )
            gain.flat[pixels] += amount
            np.testing.assert_allclose(*(jobs.worth(mask, gain, links) for mask in masks), 1e-9)
            times.append(seconds)
        own, theirs = np.median(times, axis=0)
        rows.append(([f"`{name}`", f"{gain.size:,}", ms(own), ms(theirs)], [theirs / own]))
    return ratio_table(["Picture", "Pixels", "Ours, ms", "Peer, ms", "Times faster"], rows)


def pits():
    rows = []
    for name, make in some(jobs.MINES.items()):
        mine = make()
        gain, arcs = mine.gain(PRICE), jobs.arcs_of(mine.shape, mine.offsets)
        for form, given, *solvers in (
            ("a grid", [mine], pit, jobs.pit_by_mineflow),
            ("arcs", arcs, closure, jobs.closure_by_mineflow),
        ):
            score = partial(jobs.worth, gain=gain, links={})
            calls = (partial(solver, *given, gain) for solver in solvers)
            rows.append(contest(f"`{name}`, from {form}", gain.size, score, *calls))
    return ratio_table(["Mine", "Blocks", *RATIOS], rows)


def social_graph(n, seed=0):
    """Degrees with a heavy tail, and friends who are mostly near in number."""
    rng = np.random.default_rng(seed)
    activity = rng.pareto(1.8, n) + 1
    tail, far = rng.choice(n, (2, 8 * n), p=activity / activity.sum())
    near = (tail + rng.integers(-50, 51, 8 * n)) % n
    return n, tail, np.where(rng.random(8 * n) < 0.5, near, far)


def with_degrees(n, tail, head):
    tail, head = jobs.simple_edges(n, tail, head)
    return tail, head, np.bincount(np.r_[tail, head], minlength=n)


def networks(folder):
    if folder is None:
        for n in some((20_000, 100_000)):
            yield "generated", social_graph(measuring.size(n))
        return
    for name, matrix in real_graphs(folder):
        if "core" not in name and matrix.shape[0] >= measuring.size(5000):
            yield f"`{name}`", (matrix.shape[0], *matrix.tocoo().coords)


def parametric(folder=None):
    rows = []
    for name, make in some(jobs.MINES.items()):
        mine = make()
        calls = partial(nested_pits, mine), partial(jobs.nested_pits_by_mineflow, mine)
        rows.append(contest(f"100 pits, `{name}`", mine.cost.size, mine.total, *calls))
    for name, strength in some(DENOISINGS.items()):
        image = jobs.grainy(name)[: measuring.size(512)]
        score = partial(jobs.total_variation, image=image, strength=strength)
        calls = (partial(each, image, strength) for each in (denoise, jobs.denoise_by_pymaxflow))
        rows.append(contest(f"Denoising, `{name}`", image.size, score, *calls))
    for name, arcs in networks(folder):
        edges = with_degrees(*arcs)
        calls = [partial(densities, *edges)]
        for solver in jobs.set_by_pymaxflow, jobs.set_by_thinhpf:
            calls.append(partial(jobs.breakpoints_by_splitting, solver, *edges))
        rows.append(contest(f"Densities, {name}", arcs[0], np.asarray, *calls))
    return ratio_table(["Job", "Vertices", *RATIOS], rows)


def grown(shape, times):
    factor = (times / measuring.shrink) ** (1 / len(shape))
    return tuple(round(side * factor) for side in shape)


def sized_jobs(times):
    """(name, vertices, job), each made only when it is wanted."""
    for name, (gain, links) in (
        (name, make(grown(shape, times)))
        for name, make, shape in (
            ("Picture, 8 neighbours", partial(jobs.blobs, diagonal=True), (512, 512)),
            ("Volume, 6 neighbours", partial(jobs.blobs, diagonal=False), (100,) * 3),
            ("Volume, seeds only", jobs.painted_slices, (64,) * 3),
        )
    ):
        yield name, gain.size, partial(segment, gain, links)
    mine = jobs.Mine(grown((33, 110, 110), times), 8, 3)
    yield "One pit", mine.cost.size, partial(pit, mine, mine.gain(PRICE))
    mine = jobs.Mine(grown((17, 60, 61), times), 8, 1)
    yield "100 pits", mine.cost.size, partial(nested_pits, mine)
    image = ndimage.zoom(jobs.picture("camera"), math.sqrt(times / measuring.shrink), order=1)
    image = np.rint(jobs.noisy(image, 20)).clip(0, 255).astype(np.int32)
    yield "Denoising", image.size, partial(denoise, image, 15)
    [n] = grown([20_000], times)
    yield "Densities", n, partial(densities, *with_degrees(*social_graph(n)))


def median_stroke(times):
    """The pixels, the seconds of the median stroke, and the peak bytes of the whole sitting."""
    gain, links = jobs.blobs([max(64, side) for side in grown((512, 512), times)], False)
    strokes = list(jobs.brush_strokes(gain.shape, STROKES))

    def sitting():
        solver = dmc.SetSolver(dmc.Grid(gain.shape, links), gain)
        solver.solve()
        return statistics.median(timed(paint, solver, gain.shape, *each)()[1] for each in strokes)

    seconds, _, peak = first_run(sitting)
    return gain.size, seconds, peak


def growth():
    def row(name, small, n, large, peak):
        return [name, f"{n:,}", ms(large), figure(peak / 1e6)], [large / small, peak / n]

    rows = []
    for (name, _, small), (_, n, large) in zip(sized_jobs(1), sized_jobs(10), strict=True):
        rows.append(row(name, *race(timed(small), agree=False), n, *first_run(large)[1:]))
    rows.append(row("A brush stroke", median_stroke(1)[1], *median_stroke(10)))
    return ratio_table(["Job", "Vertices", "ms", "MB", "Growth", "Bytes a vertex"], rows, worst=max)


def volume():
    """Copies of one block, in 16 bits, since making the input would take more than solving it."""
    block_gain, block_links = jobs.blobs(grown((128,) * 3, 1), False)

    def tiled(block):
        return np.tile(block.astype(np.int16), (4, 4, 4))

    gain, links = tiled(block_gain), {offset: tiled(each) for offset, each in block_links.items()}
    found, seconds, peak = first_run(lambda: [dmc.best_set(dmc.Grid(gain.shape, links), gain)])
    guess = np.tile(segment(block_gain, block_links), (4, 4, 4))
    assert (
        found[0].value == jobs.worth(found[0].mask, gain, links) >= jobs.worth(guess, gain, links)
    )
    arcs = dmc.Grid(gain.shape, dict.fromkeys(links, 1)).m
    cells = [f"{len(gain)}³", f"{arcs:,}", *map(figure, (seconds, peak / 1e9, peak / gain.size))]
    return table(["Voxels", "Arcs", "Seconds", "GB", "Bytes a voxel"], [cells])
