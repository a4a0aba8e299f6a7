"""One module for each kind of table. Its `build(view)` gives a `Table`."""
