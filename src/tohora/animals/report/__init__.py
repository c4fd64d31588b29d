"""The team's page of the animals."""
