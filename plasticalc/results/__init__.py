"""The frozen results, in the user's units. Their public fields are the JSON fields."""
