"""A class on disk: its `folder`, its `roster`, our `records` and nbgrader's `gradebook`."""
