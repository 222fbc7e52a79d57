"""Paths on the deformed frame, or with axial force or fibres, by Newton's method.

A member is a chain of short straight links, and all its deformation is gathered at the stations
between them. The forces at the stations are in exact equilibrium with the deformed frame, so a
coarse chain errs in its flexibility and never in its strength.
"""
