"""The thresholds at which the methods change their ways. None of them affects a cut's value.

Tests lower them, so that each stage runs on graphs small enough for brute force. A size counts
vertices and arcs, and a pass is that many steps.
"""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Tuning:
    # Below these sizes the bookkeeping costs more than it saves.
    size_for_stages: int = 2**13
    size_for_screening: int = 2**13
    size_for_threads: int = 2**15
    arcs_for_turns: int = 2**23  # from here on, the directions are separate tasks
    steps_for_tiny: int = 2**20  # after which a graph too small for stages gets them after all
    least_stride: int = 2**14  # steps that a sweep takes between two looks at its surroundings

    # The sweep's pace is judged after this share of a pass, then after twice that, and so on.
    first_probe: float = 1 / 16
    # Screening takes over if the rest would need more passes: (within the cache, beyond it),
    passes_worth_screening: tuple[float, float] = (3.5, 2.5)
    screening_sample: int = 200  # and this many vertices all pass its test,
    sample_passes: int = 6  # at a pace of this many passes for the whole graph.
    # The sweep's own order is far better where many vertices are hard. So screening is given up
    testing_passes: int = 3  # after this many passes in tests, or four times that near its end,
    sweeping_passes: int = 4  # or this many for the vertices that fail.
    vertices_per_task: int = 2**14
    least_tests_per_task: int = 2**7
    # Batches of tests start small: a cut among the first vertices makes all later tests easier.
    first_batch: int = 4
    largest_batch: int = 2**15

    # With more vertices than this, searches wait on memory. If they get `long_search` arcs deep
    # within a few passes, it pays to start again on what is left, numbered for locality.
    cached_vertices: int = 2**16
    long_search: int = 100
    passes_before_renumbering: int = 4

    # A sweep has stalled if its pace promises this many passes more.
    passes_to_come: int = 8
    passes_before_pairs: int = 2
    # The larger the largest cluster, the more the sweeps within it are like the one that stalled,
    # and the longer that is given: (the cluster's greatest share of the vertices, passes).
    patience: tuple[tuple[float, float], ...] = ((1 / 3, 2), (7 / 8, 16), (1, 128))
    glance: int = 2**13  # vertices; a cluster with more, and an eighth of all, is not small
    # Each contraction must leave at most this share of the vertices, which bounds the recursion.
    share_left: float = 1 / 2
    passes_within_cluster: int = 16
    # Halving solves the graph once for each time that the clusters halve, so they must be few.
    most_clusters_halved: int = 64
    share_in_a_half: float = 3 / 5

    # The flow engine takes over a sink after this many passes, or more if it is nearly full.
    passes_per_sink: int = 3
    passes_before_scouting: int = 32  # with terminals; then a second sweep serves every vertex

    # These are only ever turned off to measure what they save.
    one_direction: bool = True
    random_sinks: bool = True
    pairs: bool = True

    # `cut_values` skips to a lower goal if so many cuts take more passes than this.
    cuts_judged: int = 16
    passes_for_cuts: int = 16

    # With at most this many pairs of vertices to an arc, a vertex cut tries short paths first.
    pairs_per_arc: int = 128


DEFAULT_TUNING = Tuning()
