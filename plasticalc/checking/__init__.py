"""The check of a structure, in stages. `check.py` reads as the steps. In N and mm."""
