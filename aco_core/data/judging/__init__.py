"""The preparation that is made unasked. docs/first-answer.md states its rules and their limits."""
