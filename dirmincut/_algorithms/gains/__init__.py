"""The set with the most gain, less the weight of the arcs that leave it.

A gain is an excess of the residual graph, so a best set is the source side of a minimum cut. That
cut weighs the gain that the set forgoes, the losses that it takes, and its leaving arcs.
"""
