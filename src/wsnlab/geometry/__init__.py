"""Polygons in compiled code, and the exact area that equal discs cover in one."""
