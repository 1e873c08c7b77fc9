"""A function's docstring describes each of its arguments, and its example runs as shown."""

import doctest
import inspect
import re

import pytest

from salmon_core import api
from salmon_core.common.paths import bundled_data

DOCUMENTED = [name for name in api.__all__ if inspect.isfunction(getattr(api, name))]
MARKS = {"hindcast": [pytest.mark.slow, pytest.mark.lengthy]}  # no bundled fit serves it


@pytest.mark.parametrize("name", DOCUMENTED)
def test_each_argument_is_described(name):
    function = getattr(api, name)
    described = re.findall(r"^    (\w+): ", inspect.getdoc(function), re.MULTILINE)
    assert described == list(inspect.signature(function).parameters)


@pytest.mark.parametrize("name", [pytest.param(x, marks=MARKS.get(x, ())) for x in DOCUMENTED])
def test_the_example_gives_what_it_shows(name, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(bundled_data())
    monkeypatch.chdir(tmp_path)
    [example] = doctest.DocTestFinder().find(getattr(api, name), globs={"api": api})
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert attempted and not failed
