"""An engineer's own site and measurements: place sensors, and locate nodes."""
