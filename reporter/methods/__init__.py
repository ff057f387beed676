"""One module a method, and the machinery that orders and runs a study's estimates."""
