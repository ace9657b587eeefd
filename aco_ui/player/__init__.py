"""The Python half of the player: recording a run as frames, and sending them."""
