"""A triangle of returns as pandas holds it."""

import numpy as np
import pandas as pd
import pytest

import xlreliab as xr

LOTS = pd.to_datetime(["2024-01-01", "2024-02-01", "2024-04-01"])  # none in March
RETURNS = pd.DataFrame(
    [[2, 5, 4, 7, 6], [np.nan, 3, 4, 6, 5], [np.nan, np.nan, np.nan, 2, 4]],
    LOTS,
    pd.date_range("2024-02-01", periods=5, freq="MS"),
)
SHIPPED = pd.Series([1000, 1200, 1100], LOTS)


@pytest.mark.parametrize(
    "returns",
    [RETURNS, RETURNS.to_period("M"), RETURNS[::-1], pd.concat({"qty": RETURNS}, axis=1)],
)
def test_an_index_of_dates_places_the_lots(returns):
    shipped = SHIPPED[::-1] if returns.iloc[0].isna().any() else SHIPPED
    table = xr.warranty_lives(shipped.tolist(), returns)
    assert table["count"].tolist() == [7, 13, 10, 12, 6, 1094, 1182, 976]
    assert table.time.tolist()[5:] == [2, 4, 5]


def test_a_frame_in_another_order_is_refused():
    with pytest.raises(xr.InputError, match="another order"):
        xr.warranty_lives(SHIPPED[::-1], RETURNS)
    log = pd.DataFrame({"t": [90, 70, 30, 20, 11], "s": [1, 1, 2, 2, 3], "v": [1, 2, 1, 2, 1]})
    with pytest.raises(xr.InputError, match="another order"):
        xr.alt_fit(log.t.sort_values(), log[["s", "v"]], "power, power", "weibull")
