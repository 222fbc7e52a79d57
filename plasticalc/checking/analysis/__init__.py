"""From a combination to the forces in each of its cases, in the plane of the frame."""
