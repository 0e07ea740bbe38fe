"""The values that cross the public API: graphs, weights and results."""
