"""Studies that take too long for the tests: speed, and what the advice gains."""
