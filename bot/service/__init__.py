"""What `pumpcheck serve` runs: webhooks, the outbox, the poller and the health check."""
