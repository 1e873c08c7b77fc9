"""The manual's commands run, its quotations are what they print, and its links lead somewhere."""

import re
import shlex

import pytest

from salmon_core.cli.main import main
from salmon_core.common.paths import dashboard_root

ROOT = dashboard_root()


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("name", ["guide.md", "guide.fr.md"])
@pytest.mark.parametrize("job", range(4), ids=["verdict", "july", "budget", "round"])
def test_a_job_of_the_guide_on_a_new_installation(name, job, tmp_path, monkeypatch, capsys):
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / name).read_text(encoding="utf-8").split("\n## ")[job + 1]
    commands = re.findall(r"^salar (.*)$", text, re.MULTILINE)
    assert commands and [x for x in commands if main(shlex.split(x, comments=True))] == []
    printed = capsys.readouterr()
    quoted = [words(x.replace("\n>", " ")[1:]) for x in re.findall(r"(?:^>.*\n)+", text, re.M)]
    assert quoted and [x for x in quoted if x not in words(printed.out)] == []
    assert "converg" not in printed.err.lower()


def test_every_link_of_the_manual_leads_somewhere():
    for page in (ROOT / "README.md", ROOT / "data/README.md", *ROOT.glob("docs/**/*.md")):
        for target in re.findall(r"\]\(([^):]+)\)", page.read_text(encoding="utf-8")):
            name, _hash, anchor = target.partition("#")
            path = page.parent / name if name else page
            assert path.exists(), (page, target)
            if anchor:
                titles = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in titles]
                assert anchor in slugs, (page, target)
