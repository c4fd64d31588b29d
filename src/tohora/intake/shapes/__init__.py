"""Shapes of table: each turns the rows of a sheet into records."""
