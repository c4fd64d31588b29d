"""The catch series and the variants in data/growth_limits/."""
