# R runs this in the sandbox, before its default packages and the plugin.
local({
  # utils looks for uname as it loads, by starting a program. None can be started here.
  unlockBinding("Sys.which", baseenv())
  assign("Sys.which", function(names) structure(rep("", length(names)), names = names), baseenv())
  lockBinding("Sys.which", baseenv())

  # R keeps no line numbers of a script, so count the expressions that it has finished.
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  finished <- 0
  addTaskCallback(function(...) {
    finished <<- finished + 1
    TRUE
  })
  place_error <- function() {
    said <- tryCatch(
      {
        line <- attr(parse(script, keep.source = TRUE), "srcref")[[finished + 1]][1]
        sprintf("%s:%d: %s", basename(script), line, geterrmessage())
      },
      error = function(syntax) sub(script, basename(script), sub("\n.*", "", conditionMessage(syntax)), fixed = TRUE)
    )
    cat(gsub("\\s+", " ", said), "\n", file = stderr())
    quit(status = 1)
  }
  options(error = place_error, keep.source = TRUE, showErrorCalls = FALSE)
})
