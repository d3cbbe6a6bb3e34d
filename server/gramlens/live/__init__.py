"""Open files and their analysis in a worker process, apart from any protocol."""
