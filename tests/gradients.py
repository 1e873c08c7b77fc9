"""Checking a tape against PyMC's own evaluation of the same model."""

import numpy as np
from pytensor.compile.mode import Mode


def assert_matches_pymc(graph, data=None, spread=0.3):
    density, model = graph.bind(data or {}), graph.model
    for name, value in (data or {}).items():
        model[name].set_value(np.asarray(value, dtype=model[name].dtype))
    random = np.random.default_rng(0)
    point = density.start + random.uniform(-spread, spread, len(density.start))
    shapes = {name: value.shape for name, value in model.initial_point().items()}
    log_density = model.compile_logp(mode=Mode("py", None), sum=False)

    def expected(at):
        parts = np.split(at, np.cumsum([int(np.prod(shape)) for shape in shapes.values()])[:-1])
        terms = log_density({n: p.reshape(shapes[n]) for n, p in zip(shapes, parts, strict=True)})
        return sum(term.sum() for term in terms)

    value, gradient = density.log_density.value_and_gradient(point)
    assert np.isfinite(value)
    np.testing.assert_allclose(
        value, expected(point), rtol=1e-7, atol=1e-2
    )  # PyMC rounds some constants
    for direction in random.normal(size=(3, len(point))):
        slope = (expected(point + 1e-6 * direction) - expected(point - 1e-6 * direction)) / 2e-6
        np.testing.assert_allclose(gradient @ direction, slope, rtol=1e-4, atol=1e-4)
