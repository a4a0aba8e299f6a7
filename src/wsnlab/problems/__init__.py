"""Objectives to minimise. Each module lists its `ProblemKind`s in `KINDS`; `registry` finds them."""
