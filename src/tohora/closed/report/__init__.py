"""The closed models in the report."""
