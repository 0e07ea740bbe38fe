"""Pictures of cuts. Only `drawing` imports Matplotlib, and only when a picture is wanted."""
