"""Everything that touches the world: channels, the web, the command line."""
