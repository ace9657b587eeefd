"""The server's half of the player: recording a run as frames, and sending them."""
