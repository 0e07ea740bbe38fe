"""The `dirmincut` command."""
