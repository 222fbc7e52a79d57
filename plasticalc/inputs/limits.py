"""Sizes past which input is refused at once. All are far above real use."""

FILE_BYTES = 20 * 2**20
UNPACKED_BYTES = 200 * 2**20  # of a workbook
MEMBERS = 50_000
LOADS = 1_000_000  # after groups are spelt out, over all combinations
OUTLINE_POINTS = 100_000
PARTS = 1_000
NESTING = 50
ALIASED_VALUES = 1_000_000
PROBLEMS_SHOWN = 200  # reading stops there, since each suggestion takes a search
COMBINATIONS = 10_000
WAYS_TO_COMBINE = 1_000  # of a standard's variable cases; each makes several combinations
READINGS_OF_A_SUM = 256
SUM_LENGTH = 2_000  # characters
EXPRESSION_LENGTH = 200
BRACKETS = 30  # in an expression or a sum
POWER = 12
SYMBOLS = 12  # each takes several more analyses
AXLES = 100
RESTRAINTS = 1_000  # along one flange of a member
ONE_LINE_SECTION = 1_000  # characters
PAIRINGS = 10_000  # at one station of an export, of the steps of the cases in a sum
VARIED_VALUES = 1_000
