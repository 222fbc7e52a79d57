"""Elastic buckling of a plane frame out of its plane."""
