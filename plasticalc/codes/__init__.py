"""Design codes: their clauses, and the check of one member. In N and mm."""
