"""What serves the pages: the shell, routes, checks, headers and static files."""
