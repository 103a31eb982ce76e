"""Give forecasts the dates that follow the data."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import require_no_overflow
from ..data.timeline import future_index, like
from ..theory.forecasting import Forecast


def dated_forecast(x: Any, mean: ArrayLike, se: ArrayLike, level: float = 0.95) -> Forecast:
    """A forecast of x whose numbers are Series, indexed by the times after x ends."""
    mean = np.asarray(mean)
    require_no_overflow([mean, se], "The forecasts or their errors")
    index, name = future_index(x, len(mean)), getattr(x, "name", None)
    return Forecast(pd.Series(mean, index, name=name), pd.Series(np.asarray(se), index, name=name), like(x, x), level)
