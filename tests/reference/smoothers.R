# Rscript tests/reference/smoothers.R writes smoothers.json: R's smoothers on bundled and on simulated series.
set.seed(57)
bundled <- function(name) { d <- read.csv(sprintf("stad57/data/series/%s.csv", name)); d[[ncol(d)]] }
made <- function(n, period) round(cumsum(rnorm(n)) + 3 * rep_len(rnorm(period), n) + rt(n, 2), 2)
series <- list(daily = made(101, 7), short = made(9, 2), thirds = made(64, 3), long = made(333, 12))
values <- function(name) if (name %in% names(series)) series[[name]] else bundled(name)
kept <- function(y) as.numeric(y)[unique(c(seq(1, length(y), by = 1 + length(y) %/% 16), length(y) - 1:0))]
one_stl <- function(name, period, window, robust = FALSE) {
  parts <- stl(ts(values(name), frequency = period), window, robust = robust)$time.series
  list(method = "stl", data = name, arguments = list(period, window, robust),
       trend = kept(parts[, "trend"]), seasonal = kept(parts[, "seasonal"]))
}
one_lowess <- function(name, span, robust = TRUE)
  list(method = "lowess", data = name, arguments = list(span, robust),
       values = kept(lowess(values(name), f = span, iter = 3 * robust)$y))
one_kernel <- function(name, width) {
  t <- seq_along(values(name))
  list(method = "kernel_smooth", data = name, arguments = list(width),
       values = kept(ksmooth(t, values(name), "normal", width, x.points = t)$y))
}
cases <- list(
  one_stl("nottem", 12, 13), one_stl("nottem", 12, "periodic"), one_stl("jj", 4, 7), one_stl("daily", 7, 9),
  one_stl("daily", 7, 7, TRUE), one_stl("short", 2, 3), one_stl("thirds", 3, 10), one_stl("long", 12, 21, TRUE),
  one_stl("long", 12, "periodic", TRUE),
  one_lowess("soi", 0.05), one_lowess("globtemp", 2 / 3), one_lowess("long", 0.1), one_lowess("long", 1, FALSE),
  one_lowess("short", 0.6), one_lowess("daily", 0.2),
  one_kernel("soi", 12), one_kernel("short", 50), one_kernel("long", 2.5), one_kernel("thirds", 0.5)
)
jsonlite::write_json(list(series = series, cases = cases), "tests/reference/smoothers.json", auto_unbox = TRUE, digits = 9)
