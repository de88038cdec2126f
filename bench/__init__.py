"""Speed, fault and fuzz runs, too slow or too noisy for CI. docs/performance.md has the results."""
