from salmon_core import api
from salmon_core.lifecycle.saved import answer, records


def test_the_comparisons_grow_only_as_fast_as_the_scenarios(monkeypatch):
    """Counted, not timed. Twelve scenarios make 132 pairs."""
    api.project("Allier", save_as="Today")
    api.project("Allier", stocking=0, passage=1, survival=0.25, save_as="Restored")
    (crossing,) = (note for note in api.scenarios("Allier")["notes"] if "overtakes" in note)
    today, _restored = records.list_scenarios("Allier")
    for _copy in range(10):
        records.duplicate_scenario(today)
    calls, difference = [], answer.difference
    monkeypatch.setattr(answer, "difference", lambda *x: calls.append(x) or difference(*x))
    found = api.scenarios("Allier")
    assert len(found["scenarios"]) == 12 and len(calls) <= 3 * 12
    assert crossing in found["notes"] and all(x["difference"] for x in found["scenarios"][1:])
