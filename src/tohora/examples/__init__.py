"""Studies to start from. Each folder here is copied whole by `tohora init`."""
