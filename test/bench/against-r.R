# Times ranger and mclust on the files in the given folder, and prints: forest seconds, its error, mixture seconds, steps.
suppressPackageStartupMessages({ library(ranger); library(mclust) })
given <- commandArgs(TRUE)
number <- function(i) as.numeric(given[i])
table <- read.csv(file.path(given[1], "forest.csv"), header = FALSE)
forest_time <- system.time(forest <- ranger(
  x = table[-1], y = table[[1]], num.trees = number(2), mtry = number(3), min.node.size = 5, splitrule = "extratrees",
  replace = FALSE, sample.fraction = 0.632, num.threads = 1, seed = 1, verbose = FALSE
))[["elapsed"]]
data <- as.matrix(read.csv(file.path(given[1], "mixture.csv"), header = FALSE))
set.seed(1)
start <- unmap(sample(number(4), nrow(data), replace = TRUE))
mixture_time <- system.time(fit <- meVVV(data, start, control = emControl(itmax = number(5), tol = 0), warn = FALSE))[["elapsed"]]
cat(forest_time, forest$prediction.error, mixture_time, abs(attr(fit, "info")[["iterations"]]))
