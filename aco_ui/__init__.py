"""What the pages share: controls, figures and the player."""
