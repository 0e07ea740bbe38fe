"""Deterministic algorithms on integer networks, and the reductions that lead to them."""
