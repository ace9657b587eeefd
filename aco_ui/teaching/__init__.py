"""What Watch, Learn, One ant, Draw and Homework say and do, in the dashboard and the site alike."""
