"""How fast a closed population can grow, and its recovery from whaling."""
