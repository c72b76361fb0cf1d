"""Every budget and threshold of the proofs and searches, each with its reason."""
