# Rscript ranger.R PLOTS THREADS: the time to grow 500 trees, and their out-of-bag R squared, as JSON.
suppressMessages(library(ranger))
words <- commandArgs(trailingOnly = TRUE)
plots <- read.csv(words[1], row.names = 1)
x <- as.matrix(plots[1:18])

grow <- function(oob.error) {
  ranger(x = x, y = plots$PSME_COV, num.trees = 500, mtry = 4, min.node.size = 5, num.threads = as.integer(words[2]),
         oob.error = oob.error, seed = 1, verbose = FALSE)
}

# Our fit does not predict out of bag either.
seconds <- system.time(grow(oob.error = FALSE))[["elapsed"]]
cat(sprintf('{"seconds": %f, "r2": %f}\n', seconds, grow(oob.error = TRUE)$r.squared))
