"""Cuckoo search and its descendants."""
