"""The web pages that need no login, and the app that the console is part of."""
