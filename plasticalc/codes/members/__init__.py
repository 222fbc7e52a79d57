"""The check of one member, whether it is a row of a list or a part of a structure."""
