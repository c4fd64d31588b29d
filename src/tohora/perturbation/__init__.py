"""How growth responds to each entry and vital rate of the matrix."""
