"""The run, random numbers, vector maths, and the means to compile them."""
