"""Compiled kernels. They work on int64 capacities and trust their callers' indices."""
