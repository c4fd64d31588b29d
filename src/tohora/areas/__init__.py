"""Numbers in the areas that a team names, residency, and the map."""
