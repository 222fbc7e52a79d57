"""The solvers' objects restated as results: by name, and in the user's units."""
