"""From a table to the points that get clustered, with a finding for each choice."""
