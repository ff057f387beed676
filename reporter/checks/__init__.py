"""What can be done with a finished report: extract, verify and compare it."""
