"""Benchmarks of takt, alone and beside other solvers. Start them with bench/run."""
