"""First-order paths with plastic hinges, which go exactly from event to event."""
