"""The pages and figures of `section` and `catalog`."""
