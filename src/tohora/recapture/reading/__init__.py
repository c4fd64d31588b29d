"""Ready-made capture histories, which need no shape: MARK files, tables and m-arrays."""
