"""Particle swarms, and methods modelled on groups of animals."""
