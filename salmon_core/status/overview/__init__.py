"""Many rivers at a glance: which needs attention first."""
