"""Ready-made functions and classes, grouped by the work that they would do for a student.

A name with no prefix is one in stad57 or statsmodels. General tools, such as `solve` and `lfilter`, are never banned.
"""

SAMPLE_ACVF = {"acvf", "acf", "acovf", "ccf", "ccovf"}
MODEL_ACVF = {"acvf", "acf", "autocovariance", "arma_acovf", "arma_acf"}
RESIDUALS = {"residuals", "truncated_residuals"}
PSI_WEIGHTS = {"psi", "impulse_response", "power_series", "respond", "arma2ma", "arma_impulse_response"}
PSI_WEIGHTS |= {"scipy.dimpulse", "scipy.dlti"}
PREDICTORS = {"best_linear_predictor", "durbin_levinson", "innovations", "levinson_durbin", "innovations_algo"}
PACF = {"pacf", "partial_autocorrelations", "arma_pacf", "pacf_yw", "pacf_ols", "pacf_burg", "levinson_durbin_pacf"}
REGRESSION = {"regress", "fit_trend", "OLS", "GLS", "WLS"}
FITS = {"fit_ar", "fit_arima", "auto_arima", "yule_walker", "burg", "AutoReg", "ARIMA", "SARIMAX"}
FORECASTS = {"forecast", "get_forecast", "predict", "get_prediction", "truncated", "exact"}
LIKELIHOODS = FITS | {"arma_loglik", "Exact", "Conditional", "innovations_mle", "scipy.multivariate_normal"}
LIKELIHOODS |= {"arma_loglike", "arma_loglikeobs", "arma_innovations"}
DIFFERENCES = {"difference", "diff", "pandas.diff"}
SMOOTHERS = {"simple_smoothing", "holt", "holt_winters", "pandas.ewm"}
SMOOTHERS |= {"SimpleExpSmoothing", "Holt", "ExponentialSmoothing", "ETSModel"}
