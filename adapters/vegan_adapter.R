# vegan's binary null models with fixed margins: Rscript vegan_adapter.R METHOD THIN
# METHOD is swap, tswap, quasiswap or curveball.

arguments <- commandArgs(trailingOnly = TRUE)
stopifnot("usage: Rscript vegan_adapter.R METHOD THIN" = length(arguments) == 2)
method <- arguments[1]
thin <- as.integer(arguments[2])

decline <- function(reason) writeLines(jsonlite::toJSON(list(unsupported = reason), auto_unbox = TRUE))

answer <- function(request) {
  if (request$kind != "bipartite" || any(c("multi", "forbid") %in% names(request))) return(decline("it takes only 0/1 matrices"))
  rows <- length(request$degrees$rows)
  if (request$nodes > 20000) return(decline("its dense matrix would take too much memory"))
  start <- matrix(0L, rows, length(request$degrees$columns))
  if (length(request$start) > 0) start[cbind(request$start[, 1] + 1, request$start[, 2] - rows + 1)] <- 1L
  only_in_first <- start %*% t(1L - start)
  if (!any(only_in_first * t(only_in_first) > 0)) return(decline("no 2 by 2 submatrix can be swapped"))

  set.seed(request$seed)
  algorithm <- vegan::make.commsim(method)
  model <- vegan::nullmodel(start, algorithm)
  for (i in seq_len(request$samples)) {
    # A sequential model goes on from its last matrix, so each sample needs a new one.
    if (algorithm$isSeq) model <- vegan::nullmodel(start, algorithm)
    cells <- which(simulate(model, nsim = 1, thin = thin) > 0) - 1L
    writeLines(paste0("[", paste0("[", cells %% rows, ",", rows + cells %/% rows, "]", collapse = ","), "]"))
  }
}

input <- file("stdin", open = "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  answer(jsonlite::fromJSON(line))
  flush(stdout())
}
