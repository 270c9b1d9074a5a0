"""The dialog "Find the best…", its job, and the panel that reports on the plan."""
