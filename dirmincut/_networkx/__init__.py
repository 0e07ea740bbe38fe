"""The NetworkX backend. NetworkX loads it on the first call that may go to it, not on import."""
