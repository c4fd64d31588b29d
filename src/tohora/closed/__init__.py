"""Closed-population models, and the answer for a study of one to four seasons."""
