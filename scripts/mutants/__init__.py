"""Plants faults in a copy of the tree, one at a time, to see whether the checks and tests notice."""
