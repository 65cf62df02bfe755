# The peer protocol for R scripts: see docs/building.md.

require_peer <- function(package) {
  if (!suppressMessages(require(package, character.only = TRUE, quietly = TRUE))) quit(status = 3)
}

read_shared <- function(path) read.csv(file.path(Sys.getenv("CTSFAST_SHARED"), path))

# Prints the median seconds of a warm call of work(), then the numbers that it returns.
# Short calls are timed in batches, which the clock resolves.
report_timing <- function(work, budget_seconds = 1.5) {
  seconds_per_call <- function(calls) {
    start <- Sys.time()
    for (call in seq_len(calls)) work()
    as.numeric(Sys.time() - start, units = "secs") / calls
  }
  answer <- work()
  estimate <- max(seconds_per_call(1), 1e-6)
  calls <- ceiling(0.02 / estimate)
  batches <- max(3, floor(budget_seconds / (calls * estimate)))
  seconds <- median(replicate(batches, seconds_per_call(calls)))
  cat("\n", sprintf("%.17g", c(seconds, answer)), "\n")
}
