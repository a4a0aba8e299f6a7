"""One module for each kind of figure. Its `panels(view)` yields the panels, which `render.figure` lays out."""
