"""What every method trains with: options, data, folds, counting and linear learners."""
