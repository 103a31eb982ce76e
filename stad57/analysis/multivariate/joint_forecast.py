"""Forecasts of several series at once."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...core.arguments import Array
from ...core.tables import Result, Table
from ...theory.forecasting import Forecast
from ...theory.var import VAR, position_of
from ..forecast_dates import dated_forecast


@dataclass(frozen=True, repr=False, eq=False)
class JointForecast(Result):
    """`fc["rec"]` is one series' `Forecast`. `mean`, `se`, `lower` and `upper` have a column for each series."""

    forecasts: dict[str, Forecast]

    def __getitem__(self, name: str) -> Forecast:
        position_of(name, tuple(self.forecasts))
        return self.forecasts[name]

    def _table(self, part: str) -> pd.DataFrame:
        return pd.DataFrame({name: getattr(forecast, part) for name, forecast in self.forecasts.items()})

    @property
    def mean(self) -> pd.DataFrame:
        return self._table("mean")

    @property
    def se(self) -> pd.DataFrame:
        return self._table("se")

    @property
    def lower(self) -> pd.DataFrame:
        return self._table("lower")

    @property
    def upper(self) -> pd.DataFrame:
        return self._table("upper")

    def summary(self) -> Table:
        columns = {"": self.mean.index}
        for name, forecast in self.forecasts.items():
            columns |= {name: forecast.mean, f"s.e. {name}": forecast.se}
        return Table("Forecasts and their standard errors", columns)


def joint_forecast(model: VAR, data: pd.DataFrame, deterministic: Array, level: float) -> JointForecast:
    """Run the model on from the data with no noise. Row h of `deterministic` is the constant, trend and season then."""
    mean = model.extend(data.to_numpy(), deterministic)
    se = np.sqrt(np.diagonal(model.forecast_mse(len(mean)), axis1=1, axis2=2))
    return JointForecast({name: dated_forecast(data[name], mean[:, i], se[:, i], level) for i, name in enumerate(data)})
