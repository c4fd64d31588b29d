"""File formats: each turns bytes into sheets of text cells."""
