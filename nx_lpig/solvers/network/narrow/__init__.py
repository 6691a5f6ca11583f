"""The dynamic program for a network that comes apart along boundaries of a few nodes."""
