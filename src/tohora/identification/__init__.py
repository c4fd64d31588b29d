"""What the IDs leave out or count twice: no marks, two sides, poor photographs, a backlog."""
