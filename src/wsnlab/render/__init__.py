"""Figures, tables and the report. They show what `analysis` computed, and compute no statistics."""
