# Writes spectra.json: spec.pgram on the course's data, and on simulated pairs at scales from 1e-6 to 1e9.
# Run from the top of the repository: Rscript tests/reference/spectra.R
set.seed(17)
bundled <- function(name) read.csv(paste0("stad57/data/series/", name, ".csv"))$value
simulated <- function(n, scale) signif(scale * (5 + (1:n) / 30 + as.numeric(arima.sim(list(ar = c(1.2, -0.6)), n))), 6)
series <- list(a = simulated(7, 1), b = simulated(7, 1), tiny = simulated(61, 1e-6), huge = simulated(61, 1e9),
               c = simulated(98, 1), d = simulated(98, 1e3))

one <- function(names, spans = NULL, taper = 0, detrend = TRUE, pad = TRUE, kernel = "modified daniell") {
  x <- sapply(names, function(name) if (name %in% names(series)) series[[name]] else bundled(name))
  smoother <- if (length(spans)) stats::kernel(sub(" ", ".", kernel), spans %/% 2)
  s <- spec.pgram(x, kernel = smoother, taper = taper, detrend = detrend, demean = TRUE, fast = pad, plot = FALSE)
  at <- unique(round(seq(1, length(s$freq), length.out = 25)))
  list(series = I(names), options = list(spans = spans, taper = taper, detrend = detrend, pad = pad, kernel = kernel),
       places = at - 1, frequency = s$freq[at], density = as.matrix(s$spec)[at, 1], df = s$df, bandwidth = s$bandwidth,
       squared_coherence = s$coh[at], phase = s$phase[at])
}
cases <- list(
  one("soi"), one("soi", 9, kernel = "daniell"), one("rec", c(7, 7), 0.1), one("sunspots", 5, 0, FALSE, FALSE),
  one(c("soi", "rec"), 19, kernel = "daniell"), one("a", taper = 0.1), one(c("a", "b"), 7, 0.3, pad = FALSE),
  one(c("tiny", "huge"), c(3, 5, 4), 0.5), one(c("huge", "tiny"), c(5, 3), 0.07, FALSE, FALSE, "daniell"),
  one(c("c", "d"), 41, 0.25), one("d", NULL, 0.2, FALSE)
)
jsonlite::write_json(list(series = series, cases = cases), "tests/reference/spectra.json", auto_unbox = TRUE,
                     digits = I(10), null = "null")
