"""Optimisers, one module each, in folders by family. `registry` finds every top-level `Algorithm`."""
