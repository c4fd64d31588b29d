"""Where the animals were seen, and with whom: the parts of the records that the models share."""
