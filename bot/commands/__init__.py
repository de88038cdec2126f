"""The subcommands. Each imports what only it needs when it runs, so that all start quickly."""
