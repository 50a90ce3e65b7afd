# Least trimmed squares of cumulative failures on time, keeping H points.
#   Rscript bench/peers/lts.R TIMES.csv H
# Prints the sum of the H smallest squared residuals, over the number of points.
arguments <- commandArgs(trailingOnly = TRUE)
x <- read.csv(arguments[1])$time
y <- seq_along(x)
n <- length(x)
h <- as.integer(arguments[2])
half <- (n + 3) %/% 2
set.seed(1)
fit <- robustbase::ltsReg(y ~ x, alpha = (h + 0.01 - 2 * half + n) / (2 * (n - half)), mcd = FALSE)
stopifnot(fit$quan == h)
line <- fit$raw.coefficients
cat(format(sum(sort((y - line[1] - line[2] * x)^2)[1:h]) / n, digits = 15), fill = TRUE)
