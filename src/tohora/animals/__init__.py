"""Each animal's story, and the records that are worth a second look."""
