"""Characters, units, rules and languages."""
