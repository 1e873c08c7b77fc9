"""A PyMC model's log density and gradient, without compiling the model.

Compiling a model with numba takes seconds to minutes, in every process and for every shape of
data. Here the model's graph is unrolled into a list of scalar operations, a tape, which one small
kernel evaluates and differentiates. Only that kernel is compiled, once, and it is cached on disk.
A model that the tape cannot hold is compiled after all: see `sampling/chains.py`.
"""
