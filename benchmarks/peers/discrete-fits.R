# discrete-fits.R auto|structural|batch: fits of the monthly series of DiscreteFits.cs.
source(file.path(Sys.getenv("CTSFAST_PEERS"), "timing.R"))

monthly <- function(seed) {
  state <- 7919 * seed
  e <- y <- numeric(144)
  for (t in 1:144) {
    state <- (state * 48271) %% 2147483647
    e[t] <- qnorm(state / 2147483647)
    y[t] <- if (t <= 13) {
      10 * sin((t - 1) * pi / 6)
    } else {
      y[t - 1] + y[t - 12] - y[t - 13] + e[t] - 0.4 * e[t - 1] - 0.6 * e[t - 12] + 0.24 * e[t - 13]
    }
  }
  ts(y, frequency = 12)
}
series <- lapply(1:10, monthly)

# StructTS starts from a wide prior, and its likelihood has other constants. This is that of the differences at its variances.
exact_likelihood <- function(variances, y) {
  w <- diff(diff(y, 12))
  weights <- list(level = c(1, rep(0, 11), -1), slope = rep(1, 12), seas = c(1, -2, 1), epsilon = c(1, -1, rep(0, 10), -1, 1))
  gamma <- numeric(length(w))
  for (name in names(weights)) {
    k <- length(weights[[name]])
    gamma[1:k] <- gamma[1:k] + variances[[name]] * convolve(weights[[name]], weights[[name]], type = "open")[k:(2 * k - 1)]
  }
  root <- chol(toeplitz(gamma))
  -sum(log(diag(root))) - (length(w) * log(2 * pi) + sum(backsolve(root, w, transpose = TRUE)^2)) / 2
}

work <- commandArgs(trailingOnly = TRUE)[1]
if (work == "auto") {
  require_peer("forecast")
  serve(function() -forecast::auto.arima(series[[1]])$aicc)
} else if (work == "structural") {
  serve_timings(function(budget) {
    timing <- time_calls(function() StructTS(series[[1]], "BSM")$coef, budget)
    c(timing[1], exact_likelihood(timing[-1], series[[1]]))
  })
} else {
  serve(function() vapply(series, function(y) arima(y, c(0, 1, 1), c(0, 1, 1))$loglik, 0))
}
