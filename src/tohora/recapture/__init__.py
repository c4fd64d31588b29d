"""Survival, abundance and realised growth from capture histories."""
