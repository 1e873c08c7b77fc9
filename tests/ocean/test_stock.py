import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ocean import reading
from salmon_core.ocean.catch_options.forecast import Fishery, forecast
from salmon_core.ocean.history import History
from salmon_core.ocean.reading import read_files
from salmon_core.ocean.regions import thesis_table
from salmon_core.ocean.stock import simulated_stock, stock_job, stock_of
from salmon_core.ocean.stored import load_stock, save_stock
from tests.ocean.simulation import simulate


def assert_recovers(history, truth):
    for quantity, true in truth.items():
        draws = history.series(quantity, grouped=quantity != "abundance")[1]
        true, (low, median, high) = (
            true[-draws.shape[1] :],
            np.quantile(draws, [0.05, 0.5, 0.95], axis=0),
        )
        covered, error = (
            ((low <= true) & (true <= high)).mean(),
            np.median(np.abs(median / true - 1)),
        )
        print(quantity, "covered", covered, "typical error", error)
        assert covered >= 0.8 and error <= 0.1


def ices_files(countries=("France", "UK (England & Wales)"), years=20, spread=0.25):
    """Simulated figures, in thousands, with a column of totals and a missing year."""
    random = np.random.default_rng(0)
    header = "Year," + ",".join(
        f"{c}_{q}" for c in (*countries, "Southern NEAC") for q in ("median", "5%", "95%")
    )
    for age, level in (("1SW", 60), ("MSW", 25)):
        runs = level * random.lognormal(0, spread, (years, len(countries) + 1))
        for quantity, share in (("returns", 1), ("spawners", 0.7)):
            cells = (share * runs[..., None] * [1, 0.75, 1.33]).reshape(years, -1).round(2)
            rows = [
                f"{2000 + i}," + ",".join(map(str, row)) for i, row in enumerate(cells) if i != 9
            ]
            yield f"{quantity}_{age}.csv", "\n".join([header, *rows]).encode()


@pytest.fixture
def history():
    return History(simulated_stock(), obtain_fit(stock_job(simulated_stock())))


def test_the_bundled_fit_recovers_the_full_forward_model(history):
    tables, truth = simulate(seed=1)
    np.testing.assert_allclose(stock_of("", tables).typical_catch, history.stock.typical_catch)
    assert_recovers(history, truth)


def test_the_second_reading_gives_the_usual_mortality_in_the_first_year(history):
    assert [s["median"].iloc[0] for s in history.second_year_mortality().values()] == pytest.approx(
        [0.03] * 8, abs=3e-4
    )


def test_lower_harvest_rates_mean_more_fish_for_the_same_catch(history):
    lower = History(history.stock, history.fit, harvest_factor=0.5)
    np.testing.assert_allclose(lower.home[0], 2 * history.home[0])
    np.testing.assert_allclose(np.subtract(*lower.home), np.subtract(*history.home))


@pytest.mark.parametrize("outlook", ["random_walk", "fitted"])
def test_a_catch_costs_what_the_calculator_says(history, outlook):
    future, fishery = (
        forecast(history.stock, history.fit, outlook),
        Fishery(mean_weight_kg=1, origin_share=1),
    )
    lost = np.median(future.eggs(fishery, 0) - future.eggs(fishery, 1), axis=0)[:, 2]
    assert lost == pytest.approx([0, 1.5e6, 1.5e6], rel=0.01)
    each, together = future.chances(fishery, 50)
    assert (together <= each.min(axis=1)).all() and (each <= future.chances(fishery, 0)[0]).all(
        axis=None
    )
    assert np.median(future.maturing[:, 1].sum(axis=-1)) == pytest.approx(
        np.median(history.at_sea[0][:, -5:].sum(axis=-1)), rel=0.3
    )


def test_the_command_says_that_it_is_simulated(salar):
    result = salar("ocean", "simulated", "--catch", 200)
    assert result["simulated"] and result["converged"] and "Simulated" in result["answer"]
    assert (
        len(result["regions"]) == 8
        and [o["tonnes"] for o in result["catch_options"]] == [0] * 3 + [200] * 3
    )
    assert "neither a file nor a stock" in salar("ocean", "atlantis", status=2)


def test_the_ices_layout_is_read_and_stored():
    files = dict(ices_files())
    tables, notes = reading.read_files(files.items())
    save_stock("South'; --", tables)
    stock = load_stock("south'; --")
    assert stock.regions.groups == ["France", "England and Wales"] and not stock.simulated
    assert stock.typical_returns[0, 0, 0] == pytest.approx(
        1000 * float(files["returns_1SW.csv"].split(b"\n")[1].split(b",")[1])
    )
    assert np.nanmedian(stock.typical_catch / stock.typical_returns) == pytest.approx(0.3, abs=1e-3)
    assert np.nanmedian(stock.home["returns_log_sd"]) == pytest.approx(
        np.log(1.33 / 0.75) / 3.29, abs=1e-3
    )
    assert np.isnan(stock.typical_returns[9]).all() and any(
        "Southern NEAC" in str(note) for note in notes
    )


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (list(ices_files(years=8)), "at least 14 years"),
        (list(ices_files())[::2], "give the home catch or the spawners"),
        ([("table.csv", next(ices_files())[1])], "Name this sheet"),
        (
            [("r.csv", b"year,region,group,declared_catch,harvest_rate\n2000,FR,1SW,50,0.4")],
            "harvest_rate",
        ),
    ],
)
def test_bad_input_names_its_cause(files, cause):
    with pytest.raises(InputError, match=cause):
        stock_of("", reading.read_files(files)[0])


@given(st.integers(0, 900), st.binary(max_size=6))
def test_a_damaged_file_is_read_or_refused(position, junk):
    (name, content), *others = ices_files()
    try:
        stock = stock_of(
            "",
            reading.read_files(
                [(name, content[:position] + junk + content[position + 3 :]), *others]
            )[0],
        )
    except InputError as error:
        assert str(error)
    else:
        assert not (stock.typical_catch >= stock.typical_returns).any()


def test_the_template_reads_back():
    workbook = openpyxl.load_workbook(io.BytesIO(reading.template(thesis_table())))
    for row in simulate(seed=2, years=15)[0]["returns"].itertuples(index=False):
        workbook["returns"].append([None if cell != cell else cell for cell in row])
    workbook.save(content := io.BytesIO())
    stock = stock_of("", reading.read_files([("filled.xlsx", content.getvalue())])[0])
    assert stock.simulated and stock.typical_returns.shape == (15, 2, 8)


@pytest.mark.lengthy
@pytest.mark.slow
@pytest.mark.parametrize(
    ("countries", "synchrony"),
    [(("France",), "shared"), (("France", "Ireland", "Scotland"), "correlated")],
)
def test_ices_figures_fit_and_stay_near_their_input(countries, synchrony, tmp_path, salar):
    # Years that differ by less than their own error take a second, far longer attempt.
    for name, content in ices_files(countries, spread=0.5):
        (tmp_path / name).write_bytes(content)
    result = salar("ocean", tmp_path, "--synchrony", synchrony, "--outlook", "fitted")
    stock = stock_of("", reading.read_path(tmp_path)[0])
    expected = stock.typical_returns[0, 0, 0] * np.exp(0.03 * 8) + stock.typical_returns[
        1, 1, 0
    ] * np.exp(0.03 * 17)
    assert result["regions"][0]["abundance"][0]["median"] == pytest.approx(expected, rel=0.1)
    assert result["converged"] and result["catch_options"][0]["p_all"] is None
    assert "No sea catches" in result["warnings"][0]


def test_the_northern_and_american_tables_of_ices():
    north = b"Year,NO_median,Norway_5%,Norway_95%\n2020,10,8,12\nForecast 2021,9,1,20"
    america = b"Year,Gulf_p05,Gulf_p50,Gulf_p95\n2020,1,2,3"
    files = [("Table_3.3.4.2.csv", north), ("Table 4.3.2.1 returns 1SW.csv", america)]
    tables, notes = read_files([*files, ("Table_3.1.3.1.csv", b"Year,Tonnes\n2020,5")])
    columns = ["region", "group", "year", "returns_lower", "returns", "returns_upper"]
    assert tables["returns"][columns].to_numpy().tolist() == [
        ["Norway", "MSW", 2020, 8000, 10_000, 12_000],
        ["Gulf", "1SW", 2020, 1000, 2000, 3000],
    ]
    assert any("3.1.3.1" in str(note) and "Not read" in str(note) for note in notes)
