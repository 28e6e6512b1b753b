"""What a student can be asked. Each function works out the verdict on every possible answer."""
