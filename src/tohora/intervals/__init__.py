"""Calving intervals: observed, corrected for missed calves, and compared with a reference."""
