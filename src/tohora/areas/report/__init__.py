"""The areas' part of the report."""
