"""What a user gives us: a `Case`, or a `Model` of their own."""
