"""A member's buckling between its restraints, under given forces."""
