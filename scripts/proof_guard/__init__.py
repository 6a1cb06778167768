"""The parts of check_proofs.py: what keeps `make proofs` from printing "Proved" for a false statement."""
