"""The audit trail: what a run used and made, and whether that still holds."""
