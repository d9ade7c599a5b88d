"""Benchmarks against peers, and the experiments of the three papers."""
