"""ARIMA models. Start at `fit.py`, whose five steps lead through the files in this order:

1. check        `orders.py`, and `regressors.py` if there are any
2. difference   `likelihood.py`, helped by `unit_circle.py`, `missing_values.py` for gaps and `design.py` for regressors
3. start        `fit.py`
4. climb        `optimiser.py`, then `restarts.py` if there may be a higher peak
5. report       `result.py`

To choose the orders there are `order_table.py`, `eacf.py` and `auto_arima.py`. The last calls on
`choose_differences.py`, `stepwise_search.py` and, if asked, `wider_search.py`.
"""
