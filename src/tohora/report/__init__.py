"""How results look: the words, tables and figures of the report."""
