"""Projections of the matrix model, with uncertain rates and yearly variation."""
