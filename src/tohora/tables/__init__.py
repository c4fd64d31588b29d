"""The tables that pass between stages: one module for each topic."""
