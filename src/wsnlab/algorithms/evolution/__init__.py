"""Genetic and other evolutionary algorithms, apart from differential evolution."""
