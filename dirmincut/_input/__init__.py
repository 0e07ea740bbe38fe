"""Turn what the caller passes into a Graph, vertex numbers and checked options."""
