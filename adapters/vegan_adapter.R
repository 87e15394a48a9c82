# vegan's null models of 0/1 matrices: Rscript vegan_adapter.R METHOD THIN
# METHOD is swap, tswap, quasiswap, quasiswap_count or curveball; or r0 with --null rows, or c0 with --null columns.

arguments <- commandArgs(trailingOnly = TRUE)
stopifnot("usage: Rscript vegan_adapter.R METHOD THIN" = length(arguments) == 2)
method <- arguments[1]
thin <- as.integer(arguments[2])

decline <- function(reason) writeLines(jsonlite::toJSON(list(unsupported = reason), auto_unbox = TRUE))

answer <- function(request) {
  keeps <- switch(method, r0 = "rows", c0 = "columns")
  if (!identical(request[["null"]], keeps)) return(decline("it keeps other margins"))
  rows <- if (request$kind == "bipartite") length(request$degrees$rows) else request[["rows"]]
  others <- c("multi", "forbid", "strata", "edge_types", "edge_weights")
  if (is.null(rows) || request$kind %in% c("gnm", "gnp", "independent") || any(others %in% names(request))) {
    return(decline("it takes only 0/1 matrices"))
  }
  if (request$nodes > 20000) return(decline("its dense matrix would take too much memory"))
  start <- matrix(0L, rows, request$nodes - rows)
  if (length(request$start) > 0) start[cbind(request$start[, 1] + 1, request$start[, 2] - rows + 1)] <- 1L
  only_in_first <- start %*% t(1L - start)
  if (is.null(keeps) && !any(only_in_first * t(only_in_first) > 0)) return(decline("no 2 by 2 submatrix can be swapped"))

  set.seed(request$seed)
  algorithm <- vegan::make.commsim(method)
  model <- vegan::nullmodel(start, algorithm)
  for (i in seq_len(request$samples)) {
    # A sequential model goes on from its last matrix, so each sample needs a new one.
    if (algorithm$isSeq) model <- vegan::nullmodel(start, algorithm)
    counts <- simulate(model, nsim = 1, thin = thin)
    cells <- rep(which(counts > 0), counts[counts > 0]) - 1L
    writeLines(paste0("[", paste0("[", cells %% rows, ",", rows + cells %/% rows, "]", collapse = ","), "]"))
  }
}

input <- file("stdin", open = "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  answer(jsonlite::fromJSON(line))
  flush(stdout())
}
