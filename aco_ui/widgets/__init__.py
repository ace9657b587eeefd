"""What pages share: the frame, controls, sources of data, progress and the player."""
