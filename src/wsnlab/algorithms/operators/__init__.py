"""Steps that several algorithms share. None of them allocates, so each is safe inside a loop."""
