"""Pin the dependencies, and try the project in other environments."""
