"""The pages and figures of `collapse`, `state`, `shakedown` and `yield-region`."""
