"""The public functions: each checks its input, calls a solver and builds the result."""
