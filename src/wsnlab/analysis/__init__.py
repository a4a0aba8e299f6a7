"""Tables in, a table out. `catalogue` lists the analyses and what each reads."""
