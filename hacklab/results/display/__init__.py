"""An outcome as sentences, tables and plots, for any screen or report to lay out."""
