"""SQLite through sqlite-utils: the schema and every query. It knows no flow."""
