"""The default global and rooted cut; `stages.py` is the entrance.

The sweep lets each sink in turn draw a flow from its surroundings, and then join the sources. Why
that finds the minimum is in `_core/sweep/preflow.pyx`. `sweeper.py` drives it, and is all that a
small graph needs. Screening and contraction save time where it is slow.

bound    the weight of the best cut so far
goal     what a cut must weigh less than, to matter: the bound less its slack, which is mostly 0
lower    what no cut weighs less than; a search that ends has shown this for its goal
step     the unit of work, about one arc scanned; a pass is a step for each vertex and arc
"""
