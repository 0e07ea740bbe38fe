"""Kernels that read the sweep of a split graph in terms of vertices."""
