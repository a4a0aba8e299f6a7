"""Carry out runs, and store what they found."""
