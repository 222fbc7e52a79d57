"""A member's cross-sections under given forces: classes, hinges, haunches and strengths."""
