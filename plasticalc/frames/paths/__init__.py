"""Load paths: the states of a frame as its loads grow.

First-order paths with plastic hinges go exactly from event to event. Paths on the deformed frame,
or with axial force or fibres, use Newton's method. There a member is a chain of short straight
links, and all its deformation is gathered at the stations between them. The forces at the
stations are in exact equilibrium with the deformed frame, so a coarse chain errs in its
flexibility and never in its strength.
"""
