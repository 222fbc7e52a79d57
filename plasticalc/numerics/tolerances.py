"""The tolerances that the analyses share. Each is relative to a size of the same kind."""

# What a few operations in double precision can leave behind.
ROUND_OFF = 1e-12
# A sum of forces this near to nothing is nothing, so its root need not be searched for.
BALANCED = 1e-13
# What a linear solve can leave behind. A smaller share of a force, length or movement is nothing.
NEGLIGIBLE = 1e-9
# A force this near to its capacity has yielded. It is well above the programs' own 1e-10.
AT_YIELD = 1 - 1e-7
# The two bounds on a collapse factor must be this close, or there is no answer.
AGREEMENT = 1e-7
# A smaller share of a mechanism's movement does not count in naming or drawing it.
NO_MOVEMENT = 1e-6
# Two points that are closer than this share of a length are one place.
SAME_PLACE = 1e-6
# A smaller share of a force, a moment or a factor is what an analysis leaves behind.
TRACE_OF_FORCE = 1e-6
# So small a share of a plate's width, an area or a count is none of it.
SLIVER = 1e-6
ADEQUATE = 1 + NEGLIGIBLE  # a utilisation of exactly 1 passes, whatever the round-off
