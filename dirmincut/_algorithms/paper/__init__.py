"""The algorithms of Cen, Li, Nanongkai, Panigrahi, Quanrud and Saranurak; see docs/paper.md.

The entrances are `edge.py` and `approximate_vertex.py`. "The cut sought" is any one fixed minimum
cut, if it weighs less than `Plan.goal`. Each random step may lose it, with a probability that is
drawn from the `FailureBudget`. As in the paper, a cut is "balanced" if it has more than k sinks.
"""
