"""Real broken commits, each repaired by models that saw nothing of its family."""
