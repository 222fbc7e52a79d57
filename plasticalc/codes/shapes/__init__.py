"""Sections as the codes describe them, and their elastic critical loads."""
