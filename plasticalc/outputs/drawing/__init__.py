"""The parts that figures share, drawn on matplotlib's own defaults whatever the user's are."""
