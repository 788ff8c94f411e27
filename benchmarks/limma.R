# limma as people use it on pull-downs: Rscript limma.R MATRIX COMPARISONS OUT
#
# MATRIX has a row for each prey and a column for each run, not logged. COMPARISONS has a row for each run of each
# comparison: comparison, run, is_bait, and optionally batch, and anchor (a prey to scale by, not the medians).
suppressMessages(library(limma))
files <- commandArgs(trailingOnly = TRUE)
values <- as.matrix(read.delim(files[1], row.names = 1, check.names = FALSE, quote = ""))
comparisons <- read.delim(files[2], colClasses = "character", quote = "")

compare <- function(runs) {
  set.seed(1)
  is_bait <- runs$is_bait == "1"
  x <- log2(values[, runs$run])
  x[!is.finite(x)] <- NA
  shift <- if (is.null(runs$anchor)) apply(x, 2, median, na.rm = TRUE) else x[runs$anchor[1], ]
  x <- sweep(x, 2, shift - mean(shift))
  x <- x[rowSums(!is.na(x[, is_bait])) >= 2 | rowSums(!is.na(x[, !is_bait])) >= 2, ]
  for (run in seq_len(ncol(x))) {
    missing <- is.na(x[, run])
    spread <- sd(x[, run], na.rm = TRUE)
    x[missing, run] <- rnorm(sum(missing), mean(x[, run], na.rm = TRUE) - 1.8 * spread, 0.3 * spread)
  }
  design <- if (is.null(runs$batch)) model.matrix(~is_bait) else model.matrix(~ is_bait + runs$batch)
  fit <- eBayes(lmFit(x, design), trend = TRUE, robust = TRUE)
  data.frame(
    comparison = runs$comparison[1], prey = rownames(x), t = fit$t[, 2],
    fdr_higher = p.adjust(pt(-fit$t[, 2], fit$df.total), "BH"), fdr_changed = p.adjust(fit$p.value[, 2], "BH")
  )
}

results <- do.call(rbind, lapply(split(comparisons, comparisons$comparison), compare))
write.table(results, files[3], sep = "\t", quote = FALSE, row.names = FALSE)
