"""What any page is made of: its blocks, notation and formulas, and the terminal."""
