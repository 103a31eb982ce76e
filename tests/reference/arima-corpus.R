# Fit the problems that tests/arima_corpus.py writes. Usage: Rscript arima-corpus.R in.json out.json
suppressMessages({library(jsonlite); library(forecast)})
paths <- commandArgs(trailingOnly = TRUE)

timed <- function(expression) {
  start <- proc.time()
  fit <- suppressWarnings(expression)
  list(fit = fit, seconds = sum((proc.time() - start)[1:2]))
}

choose_model <- function(x, job) {
  run <- timed(auto.arima(x, xreg = job$regressors[seq_along(x), , drop = FALSE]))
  arma <- run$fit$arma
  list(order = arma[c(1, 6, 2)], seasonal = arma[c(3, 7, 4)], aicc = run$fit$aicc, seconds = run$seconds)
}

fit_model <- function(x, job) {
  drifts <- job$order[2] + job$seasonal[2] == 1
  xreg <- cbind(if (drifts) seq_len(length(x) + job$steps), job$regressors)
  past <- seq_along(x)
  arguments <- list(x, job$order, job$seasonal, xreg = xreg[past, , drop = FALSE],
                    method = if (job$method == "css") "CSS" else "CSS-ML")
  run <- timed(do.call(arima, arguments))
  fit <- run$fit
  ahead <- suppressWarnings(predict(fit, job$steps, newxreg = xreg[-past, , drop = FALSE]))
  list(coef = I(unname(fit$coef)), se = I(suppressWarnings(unname(sqrt(diag(as.matrix(fit$var.coef)))))),
       loglik = fit$loglik, converged = fit$code == 0, forecast = c(ahead$pred), forecast_se = c(ahead$se),
       seconds = run$seconds)
}

answer <- function(job) {
  x <- ts(job$x, frequency = job$period)
  tryCatch(if (job$method == "auto") choose_model(x, job) else fit_model(x, job),
           error = function(e) list(error = conditionMessage(e)))
}

jobs <- fromJSON(paths[1], simplifyDataFrame = FALSE)
write_json(lapply(jobs, answer), paths[2], auto_unbox = TRUE, digits = NA, na = "null")
